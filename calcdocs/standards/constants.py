"""Constants as the Japanese guidelines take them. Formulas have them as defaults, which a call can replace."""

from calcdocs import u

__all__ = ["GRAVITY", "WATER_DENSITY", "WATER_WEIGHT"]

GRAVITY = 9.8 * u("m/s^2")  # 重力加速度
WATER_DENSITY = 1000 * u("kg/m^3")  # 水の密度
WATER_WEIGHT = (WATER_DENSITY * GRAVITY).to("kN/m^3")  # 水の単位体積重量
