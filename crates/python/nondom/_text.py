"""A model as the contents of its file."""

from dataclasses import dataclass

from nondom import _core


@dataclass
class Text:
    """A model file's contents, so that a worker needs no access to the file."""

    text: bytes
    name: str
    format: str | None
    objectives: list[tuple[str, str]] | None
    maximised: list[tuple[str, bool]]
    #: For alternatives: the objective, whether it is maximised, and the quantities. Each has a new name and the file's.
    near: tuple[tuple[str, str] | None, bool | None, list[tuple[str, str]]] | None = None

    def program(self) -> _core.Program:
        return _core.Program.from_text(self.text, self.name, self.format, self.objectives, self.maximised, self.near)
