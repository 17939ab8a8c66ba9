"""Water hammer: closed forms, a pump's constants, and the method of characteristics."""

from calcdocs.standards.surge.pumps import flywheel_effect, mirrored_rise, pump_constants
from calcdocs.standards.surge.transient import pump_trip, valve_closure
from calcdocs.standards.surge.waves import joukowsky_head, pipe_modulus, round_trip_time, wave_speed

__all__ = [
    "flywheel_effect",
    "joukowsky_head",
    "mirrored_rise",
    "pipe_modulus",
    "pump_constants",
    "pump_trip",
    "round_trip_time",
    "valve_closure",
    "wave_speed",
]
