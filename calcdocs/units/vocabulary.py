"""Where calcdocs' units differ from pint's: additions, other spellings and refusals."""

from calcdocs.messages import tr

DEFINITIONS = """
JPY = [currency]
円 = JPY
千円 = 1000 * JPY
万円 = 10000 * JPY
百万円 = 1000000 * JPY
億円 = 100000000 * JPY
person = [person]
人 = person
dwelling = [dwelling]
戸 = dwelling
個 = [piece]
本 = [length_of_stock]
枚 = [sheet]
組 = [set]
台 = [machine]
基 = [installation]
栓 = [tap]
箇所 = [place] = _ = ヶ所 = ケ所 = カ所 = ヵ所 = か所 = 個所
回 = [occasion]
件 = [case]
頭 = [head]
羽 = [bird]
席 = [seat]
床 = [bed]
室 = [room]
世帯 = [household]
百 = 100
千 = 1000
万 = 10000
億 = 100000000
坪 = 400 / 121 * meter ** 2
gpm = gallon / minute
cfs = foot ** 3 / second
cfm = foot ** 3 / minute
psf = force_pound / foot ** 2
ksf = kip / foot ** 2
pcf = force_pound / foot ** 3
plf = force_pound / foot
klf = kip / foot
PS = metric_horsepower
日 = day
design_year = 365 * day
年 = design_year
design_month = design_year / 12
月 = design_month
mAq = 9800 * pascal
cmAq = 98 * pascal
mmAq = 9.8 * pascal
ftAq = 0.3048 * mAq
inAq = 0.0254 * mAq
cycles_per_minute = 1 / minute
cycles_per_second = 1 / second
"""

# Typed name → what it means. These win over pint's reading of the same name.
SPELLINGS = {
    "%": "percent",
    "‰": "permille",
    "°": "degree",
    "度": "degree",
    "°C": "degC",
    "°F": "degF",
    "Δ°C": "delta_degC",
    "Nm": "N*m",
    "kNm": "kN*m",
    "MNm": "MN*m",
    "Nmm": "N*mm",
    "kNmm": "kN*mm",
    "tfm": "tf*m",
    "kgfm": "kgf*m",
    "kgfcm": "kgf*cm",
    "M": "m",
    "S": "s",
    "秒": "s",
    "分": "min",
    "時": "hour",
    "時間": "hour",
    "リットル": "liter",
    "yen": "JPY",
    "people": "person",
    "cumec": "m^3/s",
    "lpm": "L/min",
    "rpm": "cycles_per_minute",
    "rps": "cycles_per_second",
    "mH2O": "mAq",
    "mmH2O": "mmAq",
}

# pint's own unit → ours, whichever of its names was typed.
REPLACED = {
    "year": "design_year",
    "month": "design_month",
    "revolutions_per_minute": "cycles_per_minute",
    "revolutions_per_second": "cycles_per_second",
    "meter_H2O": "mAq",
    "centimeter_H2O": "cmAq",
    "millimeter_H2O": "mmAq",
    "foot_H2O": "ftAq",
    "inch_H2O": "inAq",
}

# Typed below the line these are times, as in mm/H. The record spells out pint's henry and debye, to be read anywhere.
PER = {"H": "hour", "D": "day", "Y": "design_year"}

# Each multiplies the whole unit that it stands before: 千m3 is 1,000 m³.
MULTIPLES = ("百", "千", "万", "億")

# Read in any mixture of capitals, except where that spells a real unit (mPa, mW, mN, Mm).
ANY_CASE = {
    name.lower(): name
    for name in (
        *("mm", "cm", "km", "kg", "ha", "sec", "min", "hr", "day", "deg", "rpm", "Hz", "mAq", "kgf", "tf"),
        *("kN", "kNm", "Pa", "hPa", "kPa", "MPa", "GPa", "kW", "kWh", "MWh", "GWh", "kVA", "kJ"),
    )
}
EXACT_CASE = {"mPa", "mWh", "Mm"}

_TON = tr("Write t for the metric tonne (1,000 kg) or tf for the tonne-force.")
REFUSED = {
    "ton": _TON,
    "force_ton": _TON,
    "トン": _TON,
    "gal": tr("Write Gal for cm/s^2, or gallon for the US gallon."),
    "a": tr("Write are for 100 m^2, or year."),
    "cms": tr("Write m^3/s or cm."),
    "C": tr("Write degC for a temperature, or coulomb."),
    "Mm": tr("Write mm or km."),
}

# What the record calls a unit, where pint's symbol would not be read back or is not customary.
SYMBOLS = {
    "percent": "%",
    "permille": "‰",
    "degree": "deg",
    "degree_Celsius": "degC",
    "degree_Fahrenheit": "degF",
    "delta_degree_Celsius": "delta_degC",
    "delta_degree_Fahrenheit": "delta_degF",
    "liter": "L",
    "milliliter": "mL",
    "kiloliter": "kL",
    "day": "day",
    "gallon": "gallon",
    "coulomb": "coulomb",
    "siemens": "siemens",
    "molar": "molar",
    "henry": "henry",
    "debye": "debye",
    "design_year": "year",
    "design_month": "month",
    "cycles_per_minute": "rpm",
    "cycles_per_second": "rps",
}

# What the page calls a unit, where that differs from the record.
PRINTED = {"deg": "°", "degC": "°C", "degF": "°F", "delta_degC": "°C", "delta_degF": "°F"}
PRINTED |= {"henry": "H", "debye": "D"}

# Conversions that rest on a convention. A line that uses one says so.
STATED = {
    "year": "1 year = 8,760 h",
    "年": "1 年 = 8,760 h",
    "month": "1 month = 730 h",
    "月": "1 月 = 730 h",
    "mAq": "1 mAq = 9.8 kPa (g = 9.8 m/s²)",
    "cmAq": "1 cmAq = 98 Pa (g = 9.8 m/s²)",
    "ftAq": "1 ftAq = 0.3048 mAq (g = 9.8 m/s²)",
    "inAq": "1 inAq = 0.0254 mAq (g = 9.8 m/s²)",
    "坪": "1 坪 = 400/121 m²",
    "mmAq": "1 mmAq = 9.8 Pa (g = 9.8 m/s²)",
    "kgf": "1 kgf = 9.80665 N",
    "tf": "1 tf = 9.80665 kN",
}

ANGLES = {"degree", "radian", "arcminute", "arcsecond", "turn"}
CYCLES = {"cycles_per_minute", "cycles_per_second", "hertz", "kilohertz", "megahertz"}
