"""What forallpeople's names mean, in calcdocs' spelling."""

from calcdocs.errors import CalcError
from calcdocs.units.registry import u, unit_text

_ALIKE = """kg m s A cd K mol mm Hz N kN MN Pa kPa MPa GPa J MJ W V F pF uF mA Wb T lux Gy katal minute hour day bar
ft inch yard mile acre lbf kip psi ksi psf ksf pcf"""  # not a message

# Its pound is a force, and its degrees are steps of temperature.
FORALLPEOPLE = {name: name for name in _ALIKE.split()} | {
    **{"C": "coulomb", "S": "siemens", "H": "henry", "Ohm": "ohm", "Celsius": "delta_degC", "dC": "delta_degC"},
    **{"Nm": "N*m", "Nm2": "N*m^2", "N_m": "N/m", "N_m3": "N/m^3", "Pas": "Pa*s", "uPas": "uPa*s", "m2_s": "m^2/s"},
    **{"kg_s": "kg/s", "kg_h": "kg/h", "kg_m3": "kg/m^3", "kg_kmol": "kg/kmol", "g_mol": "g/mol", "J_kg": "J/kg"},
    **{"J_kg_K": "J/(kg*K)", "W_m_K": "W/(m*K)", "lb": "lbf", "lbm": "lb", "ounce": "oz", "lb_ft": "lbf/ft"},
    **{"lbft": "lbf*ft", "lbin": "lbf*inch", "lbft2": "lbf*ft^2", "kipft": "kip*ft", "kipin": "kip*inch"},
    **{"kft2": "kip*ft^2", "kip_ft": "kip/ft", "kcf": "kip/ft^3", "pci": "lbf/inch^3", "kci": "kip/inch^3"},
}
PRINTED = FORALLPEOPLE | {"°C": "delta_degC", "°F": "delta_degF"}


def spelled(unit: str) -> str | None:
    """As the record spells it, or None if it is no unit."""
    try:
        return unit_text(u.Unit(unit))
    except (CalcError, ValueError, ArithmeticError):
        return None
