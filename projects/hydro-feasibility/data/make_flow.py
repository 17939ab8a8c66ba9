"""Writes flow.csv: ten synthetic years of a snowy mountain river, laid out as the dam database's download."""

import math
import random
from datetime import date, timedelta
from pathlib import Path


def synthetic_flows():
    chance = random.Random(1).random
    lines = ["架空ダム,（※空欄はデータがなし）,synthetic", "年月日,貯水位（m）,流入量（m3/S）,放流量（m3/S）"]
    quick, slow = 0.0, 4.0
    for year in range(2014, 2024):
        wetness, snow = 0.8 + 0.4 * chance(), 10 + 10 * chance()
        day = date(year, 1, 1)
        while day.year == year:
            t = day.timetuple().tm_yday
            rain = -math.log(1 - chance()) * wetness * (24 - 15 * math.cos((t - 30) / 58.1)) * (chance() < 0.3)
            quick = 0.6 * quick + 0.18 * rain
            slow = 0.96 * slow + 0.026 * rain
            melt = snow * wetness * math.exp(-(((t - 110) / 32) ** 2))
            lines.append(f"{year}/{day.month}/{day.day},,{1.0 + slow + quick + melt:.2f},")
            day += timedelta(1)
    return "\r\n".join([*lines, ""]).encode("cp932")


if __name__ == "__main__":
    Path(__file__).with_name("flow.csv").write_bytes(synthetic_flows())
