"""Holds a Gurobi environment and its models for nondom. Requests and replies are lines of JSON.

Solutions, duals and the values of set_columns are arrays of doubles, as this machine's bytes in hexadecimal.
A number in asks the requests up to that one to stop. An empty line out says that the worker is still at work.
"""

from __future__ import annotations

import json
import math
import os
import queue
import threading
import time
from array import array
from typing import Any

import gurobipy as gp

Message = dict[str, Any]

UNKNOWN_PARAMETER = 10007
PULSE_SECONDS = 0.5
POOL_VALUES = "PoolNX" if gp.GRB.VERSION_MAJOR >= 13 else "Xn"


def pack(values: list[float]) -> str:
    return array("d", values).tobytes().hex()


def unpack(text: str) -> list[float]:
    return array("d", bytes.fromhex(text)).tolist()


class Program:
    def __init__(self, environment: gp.Env) -> None:
        self.model = gp.Model(env=environment)
        self.columns: list[gp.Var] = []
        self.rows: list[gp.Constr] = []

    def change(self, change: Message) -> None:
        model, kind = self.model, change["change"]
        chosen = change.get("columns")
        columns = self.columns if chosen is None else [self.columns[index] for index in chosen]
        rows = [self.rows[index] for index in change.get("rows", [])]
        if kind == "add_columns":
            self.columns += [model.addVar() for _ in range(change["count"])]
            model.update()
        elif kind == "set_columns":
            model.setAttr(change["attribute"], columns, unpack(change["values"]))
        elif kind == "set_types":
            model.setAttr("VType", columns, [change["kind"]] * len(columns))
        elif kind == "set_pairs":
            model.update()
            model.remove(model.getSOSs())
            for pair in change["pairs"]:
                model.addSOS(gp.GRB.SOS_TYPE1, [self.columns[index] for index in pair], [1.0, 2.0])
        elif kind == "add_row":
            self.rows.append(model.addLConstr(gp.LinExpr(change["values"], columns), "<", 0.0))
        elif kind == "set_rows":
            model.update()
            model.setAttr("Sense", rows, change["senses"])
            model.setAttr("RHS", rows, change["sides"])
        elif kind == "set_objective":
            model.setObjective(self.expression(change))
        elif kind == "add_quadratic_row":
            model.addQConstr(self.expression(change), change["sense"], change["side"])
        elif kind == "remove_rows":
            model.update()
            for index in reversed(change["rows"]):
                model.remove(self.rows.pop(index))
            model.update()
        elif kind == "set_parameter":
            self.set_parameter(change["name"], change["value"])
        elif kind == "reset":
            model.update()
            model.reset()
        else:
            raise ValueError(f"unknown change {kind}")

    def expression(self, change: Message) -> gp.QuadExpr:
        total = gp.QuadExpr(gp.LinExpr([(value, self.columns[index]) for index, value in change["terms"]]))
        for first, second, value in change["products"]:
            total.addTerms(value, self.columns[first], self.columns[second])
        return total

    def set_parameter(self, name: str, value: str) -> None:
        try:
            info: Any = self.model.getParamInfo(name)
            self.model.setParam(name, info[1](value))
        except (gp.GurobiError, TypeError, ValueError):
            raise gp.GurobiError(UNKNOWN_PARAMETER, f"Gurobi has no parameter `{name}` that takes `{value}`") from None

    def solve(self, most_solutions: int) -> Message:
        model = self.model
        model.optimize()
        report: Message = {"status": model.Status, "seconds": model.Runtime, "solutions": [], "duals": ""}
        if model.IsMIP:
            for number in range(min(model.SolCount, most_solutions)):
                model.setParam("SolutionNumber", number)
                report["solutions"].append(pack(model.getAttr(POOL_VALUES)))
            bound = getattr(model, "ObjBound", -math.inf)
            report["bound"] = bound if math.isfinite(bound) else None
        elif model.Status == gp.GRB.OPTIMAL:
            report["solutions"].append(pack(model.getAttr("X")))
            report["bound"] = model.ObjVal
            if not (model.IsQP or model.IsQCP):
                report["duals"] = pack(model.getAttr("Pi"))
        return report


class Worker:
    def __init__(self) -> None:
        # Gurobi's own log must not get among the replies.
        self.replies, self.lock = os.fdopen(os.dup(1), "w"), threading.Lock()
        os.dup2(2, 1)
        self.requests: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self.programs: dict[int, Program] = {}
        self.is_busy = True
        #: The number of the request that is being solved, and its model.
        self.solving: tuple[int, gp.Model] | None = None

    def send(self, line: str) -> None:
        with self.lock:
            print(line, file=self.replies, flush=True)

    def pulse(self) -> None:
        while True:
            time.sleep(PULSE_SECONDS)
            if self.is_busy:
                self.send("")

    def listen(self) -> None:
        for line in os.fdopen(os.dup(0), "rb"):
            if line.startswith(b"{"):
                self.requests.put(line)
            elif (solving := self.solving) and solving[0] <= int(line):
                solving[1].terminate()
        if self.is_busy:
            os._exit(0)  # nondom has gone in the middle of a solve, or of a wait for a licence.
        self.requests.put(b"")

    def handle(self, environment: gp.Env, number: int, request: Message) -> Message:
        for key in self.programs.keys() & request["discarded"]:
            self.programs.pop(key).model.dispose()
        if request["model"] not in self.programs:
            self.programs[request["model"]] = Program(environment)
        program = self.programs[request["model"]]
        for change in request["changes"]:
            program.change(change)
        if not request["solutions"]:
            return {}
        self.solving = number, program.model
        try:
            return {"report": program.solve(request["solutions"])}
        finally:
            self.solving = None

    def serve(self, environment: gp.Env, greeting: Message) -> None:
        self.is_busy = False
        self.send(json.dumps(greeting))
        for number, line in enumerate(iter(self.requests.get, b""), 1):
            self.is_busy = True
            try:
                reply = self.handle(environment, number, json.loads(line))
            except gp.GurobiError as error:
                reply = failure(error)
            self.is_busy = False
            self.send(json.dumps(reply))
        for program in self.programs.values():
            program.model.dispose()
        environment.dispose()
        os._exit(0)


def failure(error: gp.GurobiError) -> Message:
    return {"error": [error.errno, error.message]}


def main() -> None:
    worker = Worker()
    for task in (worker.listen, worker.pulse):
        threading.Thread(target=task, daemon=True).start()
    version = {"version": ".".join(map(str, gp.gurobi.version()))}
    try:
        environment = gp.Env(params={"OutputFlag": 0})
    except gp.GurobiError as error:
        worker.send(json.dumps({**version, **failure(error)}))
    else:
        worker.serve(environment, version)


if __name__ == "__main__":
    main()
