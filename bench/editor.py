"""Drives `prop lsp` as an editor would, using only standard LSP."""

import json
import re
import subprocess
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from tools import BenchError

Json = dict[str, Any]

SCREEN_LINES = 50
LIFETIME_SECONDS = 600
VERDICT_SECONDS = 30
CAPABILITIES = {"textDocument": {"inlayHint": {}}, "workspace": {"inlayHint": {"refreshSupport": True}}}


@contextmanager
def connect(prop: Path) -> Iterator["Connection"]:
    with subprocess.Popen([prop, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:
        watchdog = threading.Timer(LIFETIME_SECONDS, server.kill)
        watchdog.start()
        try:
            connection = Connection(server)
            connection.request("initialize", {"processId": None, "rootUri": None, "capabilities": CAPABILITIES})
            connection.notify("initialized", {})
            yield connection
        finally:
            watchdog.cancel()
            server.kill()


class Connection:
    def __init__(self, server: subprocess.Popen[bytes]) -> None:
        assert server.stdin and server.stdout
        self.pid, self.input, self.output = server.pid, server.stdin, server.stdout
        self.requests = 0

    def request(self, method: str, params: Json) -> Any:
        """The result, or None for an error such as "content modified"."""
        self.requests += 1
        self.send({"id": self.requests, "method": method, "params": params})
        while True:
            message = self.receive()
            if "method" not in message:
                return message.get("result")
            if "id" in message:
                self.send({"id": message["id"], "result": None})

    def notify(self, method: str, params: Json) -> None:
        self.send({"method": method, "params": params})

    def megabytes(self, field: str) -> float:
        """`VmRSS` is the server's memory now, and `VmHWM` its peak."""
        lines = Path(f"/proc/{self.pid}/status").read_text().splitlines()
        return next(int(line.split()[1]) for line in lines if line.startswith(field)) / 1024

    def send(self, message: Json) -> None:
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.input.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.input.flush()

    def receive(self) -> Json:
        length = 0
        while header := self.output.readline().strip():
            if header.lower().startswith(b"content-length:"):
                length = int(header.split(b":")[1])
        if not length:
            raise BenchError("the language server ended, or stopped answering")
        message: Json = json.loads(self.output.read(length))
        return message


class Document:
    """An open file with a last line that asks about one of its facts. A file without a plain fact gets one."""

    def __init__(self, connection: Connection, path: Path) -> None:
        self.connection, self.path = connection, path
        self.name = {"uri": path.as_uri()}
        self.version, self.is_negated = 0, False
        lines = path.read_text(encoding="utf-8").splitlines()
        facts = (row for row, line in enumerate(lines) if re.fullmatch(r"\w+(\([\d, ]+\))?", line))
        self.fact_line = next(facts, len(lines))
        if self.fact_line == len(lines):
            # Its own name, since another open file may import this one.
            lines.append(f"Switch_{path.stem}")
        self.query_line = len(lines)
        text = "\n".join([*lines, f"? {lines[self.fact_line]}", ""])
        opened = {**self.name, "languageId": "prop", "version": 0, "text": text}
        connection.notify("textDocument/didOpen", {"textDocument": opened})
        self.wait_for("entailed")

    def flip(self) -> float:
        """Puts `not` before the fact or takes it away. Returns the seconds until the query's hint says so."""
        self.version += 1
        old, new = ("not ", "") if self.is_negated else ("", "not ")
        self.is_negated = not self.is_negated
        change = {"range": span(self.fact_line, self.fact_line, len(old)), "text": new}
        edit = {"textDocument": {**self.name, "version": self.version}, "contentChanges": [change]}
        start = time.perf_counter()
        self.connection.notify("textDocument/didChange", edit)
        self.wait_for("contradicted" if self.is_negated else "entailed")
        return time.perf_counter() - start

    def wait_for(self, verdict: str) -> None:
        screen = span(max(0, self.query_line - SCREEN_LINES), self.query_line + 1, 0)
        deadline = time.monotonic() + VERDICT_SECONDS
        while time.monotonic() < deadline:
            hints = self.connection.request("textDocument/inlayHint", {"textDocument": self.name, "range": screen})
            label = "".join(str(hint["label"]) for hint in hints or [] if hint["position"]["line"] == self.query_line)
            if verdict in label:
                return
            if label and "checking" not in label:
                raise BenchError(f"{self.path.name}: the hint says {label}, but the query is {verdict}")
            time.sleep(0.0005)
        raise BenchError(f"{self.path.name}: no verdict after {VERDICT_SECONDS} s")


def span(first_line: int, last_line: int, last_column: int) -> Json:
    return {"start": {"line": first_line, "character": 0}, "end": {"line": last_line, "character": last_column}}
