"""The customary sheet: a line for each fixture, pipe, fitting and junction, from the outlets to the main."""

import re
from typing import Any, NamedTuple

from calcdocs import Quantity, Table, formula, u
from calcdocs.messages import tr
from calcdocs.standards.documents import SERVICE
from calcdocs.standards.pipeflow import hazen_williams_loss, hydraulic_gradient, weston_loss
from calcdocs.standards.service.citations import F
from calcdocs.standards.service.fittings import FITTINGS
from calcdocs.standards.service.network import Network
from calcdocs.standards.service.rules import under
from calcdocs.standards.service.sections import Section

_ZERO = 0 * u.m
_TAP = re.compile("^給?水栓|ボールタップ")  # listed before the pipe that leads to it
_HEADERS = {
    "name": "区間",
    "Q": "流量 Q [L/min, .1f]",
    "bore": "口径 [mm]",
    "inner_bore": "内径 [mm]",
    "I": "動水勾配 I [‰, .1f]",
    "L": "延長 L [m, .2f]",
    "h": "損失水頭 h [m, .2f]",
    "z": "立上げ高さ z [m, .2f]",
    "H_s": "所要水頭 H_s [m, .2f]",
    "H": "累計 H [m, .2f]",
    "remark": "備考",
}


class _Line(NamedTuple):
    cells: dict[str, Any]
    follows: list[int]  # the lines whose heads it continues: none at an outlet, several at a junction
    section: Section | None = None
    outlet: Section | None = None
    C: float | None = None  # where the Hazen-Williams formula applies


class Route(NamedTuple):
    """The way from the root to a node: its sections, their losses with the margin, and the height gained."""

    sections: list[Section]
    loss: Quantity
    rise: Quantity
    working_head: Quantity


class Sheet:
    """Lays the sheet out. `fill_in` calculates it, and then heads and routes can be read from it."""

    def __init__(self, network: Network, *, minds_summits: bool = True) -> None:
        self.network, self._minds_summits = network, minds_summits
        self.lines: list[_Line] = []
        self._ends: dict[Section, int] = {}
        self._nodes: dict[str, int] = {}
        for section in network.running:
            self._add_node(section.downstream, section)
            self._add_section(section)
        self._add_node(network.root, None)
        self.bore_column = "内径" if any(section.inner_bore for section in network.running) else "口径"
        keys = [key for key in _HEADERS if key != "inner_bore" or self.bore_column == "内径"]
        self.table = Table({_HEADERS[key]: [line.cells.get(key) for line in self.lines] for key in keys})

    @property
    def fittings_source(self) -> str:
        if not any(section.fittings for section in self.network.running):
            return ""
        is_guidelines = self.network.rules.fittings is FITTINGS
        return f"直管換算長は{SERVICE.publisher + 'の指針の表V-2-4～6' if is_guidelines else '別に定める表'}による。"

    def cited(self, function: F) -> F:
        return under(self.network.rules, function)

    def is_outlet(self, row: Any) -> bool:
        return not self.lines[row.index].follows

    def is_junction(self, row: Any) -> bool:
        return len(self.lines[row.index].follows) > 1

    def has_given_loss(self, row: Any) -> bool:
        return "L" not in self.lines[row.index].cells

    def has_given_gradient(self, row: Any) -> bool:
        return "I" in self.lines[row.index].cells

    def takes_hazen_williams(self, row: Any) -> bool:
        return self.C(row) is not None

    def C(self, row: Any) -> Any:
        return self.lines[row.index].C

    def before(self, row: Any) -> list[int]:
        return self.lines[row.index].follows

    def name_governing(self, row: Any) -> None:
        row["備考"] = f"{self._name(self._governing(row.index))} が最大"

    def heads(self) -> dict[str, Quantity]:
        return {node: self._head(index) for node, index in self._nodes.items()}

    def governing_route(self) -> Route:
        index = self._nodes[self.network.root]
        while self.lines[index].follows:
            index = self._governing(index)
        outlet = self.lines[index].outlet
        assert outlet is not None
        return self.route_to(outlet)

    def route_to(self, outlet: Section) -> Route:
        path = self.network.path_to(outlet.downstream)
        rows = [row for row, line in zip(self.table, self.lines, strict=True) if line.section in path]
        rise = sum((section.rise for section in path), _ZERO)
        needed = sum((row["所要水頭 H_s"] for row in rows), _ZERO)
        climbed = sum((section.rise for section in path if self.network.flows[section]), _ZERO)
        return Route(path, needed - climbed, rise, outlet.working_head or _ZERO)

    def _head(self, index: int) -> Quantity:
        head: Quantity = self.table[index]["累計 H"]
        return head

    def _governing(self, index: int) -> int:
        return max(self.lines[index].follows, key=self._head)

    def _name(self, index: int) -> str:
        ending = [section.name for section, end in self._ends.items() if end == index]
        return ending[-1] if ending else self.lines[index].cells["name"]

    def _add(self, line: _Line) -> int:
        taken = [other.cells["name"] for other in self.lines]
        name, number = line.cells["name"], 1
        while line.cells["name"] in taken:
            number += 1
            line.cells["name"] = f"{name} その{number}"
        self.lines.append(line)
        return len(self.lines) - 1

    def _add_node(self, node: str, feeder: Section | None) -> None:
        follows = [self._ends[branch] for branch in self.network.running_from(node)]
        # Where the pipes fall away from a node, the water must still reach the node itself.
        falls = self._minds_summits and any(branch.rise < _ZERO for branch in self.network.running_from(node))
        if feeder and (self.network.is_outlet(feeder) or falls):
            need = feeder.working_head or _ZERO
            remark = "必要水頭" if need else "末端" if not follows else "負圧としない"
            cells = {"name": feeder.outlet_name, "Q": feeder.draw, "H": need, "remark": remark}
            if need or falls or not follows:
                follows.append(self._add(_Line(cells | {"H_s": need or None}, [], outlet=feeder)))
        if len(follows) > 1:
            follows = [self._add(_Line({"name": f"分岐点 {node}"}, follows))]
        self._nodes[node] = follows[0]

    def _add_section(self, section: Section) -> None:
        if section.bore is None:
            raise section.error(tr("口径 is blank."), tr("Fill it in, or have choose_bores propose it."))
        common = {
            "Q": self.network.flows[section],
            "bore": section.bore,
            "inner_bore": section.inner_bore or section.bore,
        }
        pipe: list[dict[str, Any]] = (
            [{"name": f"給水管 {section.name}", "L": section.length, "z": section.rise}] if section.length else []
        )
        fittings: list[dict[str, Any]] = [
            {"name": f"{name} {section.name}", "L": length, "z": _ZERO, "remark": "直管換算長"}
            for name, length in self.network.equivalent_lengths(section, section.bore)
            if length
        ]
        fittings += [{"name": f"{name} {section.name}", "h": loss, "remark": "入力値"} for name, loss in section.losses]
        taps = [cells for cells in fittings if _TAP.search(cells["name"])]
        last = self._nodes[section.downstream]
        for cells in taps + pipe + [cells for cells in fittings if cells not in taps]:
            if "L" in cells and section.gradient:
                cells |= {"I": section.gradient, "remark": "勾配は読取り値"}
            C = self.network.hazen_williams_C(section, section.bore) if "L" in cells else None
            last = self._add(_Line(common | cells, [last], section, C=C))
        self._ends[section] = last


@formula(source=SERVICE.at("第V章 2.3 の 1"), symbols={"m": "損失水頭の割増率"})
def fill_in(_sheet: Sheet, m: Quantity) -> Quantity:
    """区間ごとの計算"""
    f"""末端から上流へ向かって所要水頭を積み上げ、分岐点では大きい方をとる。{_sheet.fittings_source}"""
    _weston, _hazen_williams = _sheet.cited(weston_loss), _sheet.cited(hazen_williams_loss)
    _gradient = _sheet.cited(hydraulic_gradient)
    sheet = _sheet.table  # 水理計算表
    for row in sheet:
        if _sheet.is_outlet(row):
            continue
        _before = sheet[_sheet.before(row)]
        if _sheet.is_junction(row):
            _H_i = _before["累計 H"]  # 各分岐の累計
            row["累計 H"] = max(_H_i)  # [m, .2f]
            _sheet.name_governing(row)
            continue
        if _sheet.has_given_loss(row):
            row["所要水頭 H_s"] = (1 + m) * row["損失水頭 h"]  # [m, .2f]
        else:
            Q = row["流量 Q"]
            D = row[_sheet.bore_column]
            L = row["延長 L"]
            if _sheet.has_given_gradient(row):
                row["損失水頭 h"] = (row["動水勾配 I"] * L).to("m")  # [m, .2f]
            else:
                if _sheet.takes_hazen_williams(row):
                    row["損失水頭 h"] = _hazen_williams(Q, D, L, _sheet.C(row))  # [m, .2f]
                else:
                    row["損失水頭 h"] = _weston(Q, D, L)  # [m, .2f]
                row["動水勾配 I"] = _gradient(row["損失水頭 h"], L)
            row["所要水頭 H_s"] = (1 + m) * row["損失水頭 h"] + row["立上げ高さ z"]  # [m, .2f]
        _H_d = _before[0]["累計 H"]  # 下流側の累計
        row["累計 H"] = _H_d + row["所要水頭 H_s"]  # [m, .2f]
    H: Quantity = sheet[-1]["累計 H"]  # 全所要水頭 [m, .2f]
    return H
