"""Records, which hold their own text and so outlive whatever made them."""

import functools
import json
from typing import Any, Iterable, NamedTuple, Optional

from ._errors import OptionError, Problem, RecordError
from ._service import Service


class Subfield(NamedTuple):
    code: str
    value: str


class Field(NamedTuple):
    """A control field has `data`; any other has two `indicators`, and `subfields`."""

    tag: str
    data: Optional[str] = None
    indicators: str = ""
    subfields: tuple[Subfield, ...] = ()

    def values(self, code: str) -> list[str]:
        return [subfield.value for subfield in self.subfields if subfield.code == code]


def problems_in(answer: dict[str, Any]) -> list[Problem]:
    return [Problem(each["severity"], each["code"], each["field"], each["message"], answer["id"])
            for each in answer["problems"]]


def _field(tag: str, content: Any) -> Field:
    if isinstance(content, str):
        return Field(tag, content)
    return Field(tag, None, content["ind1"] + content["ind2"], tuple(
        Subfield(*pair) for subfield in content["subfields"] for pair in subfield.items()))


@functools.lru_cache(maxsize=None)
def _writer(carrier: str, marc_format: Optional[str]) -> Service:
    try:
        return Service({"input_carrier": "json", "output_carrier": carrier, "bare": True,
                        "from": marc_format})
    except OptionError:  # the format is one that a user's table has declared
        return Service({"input_carrier": "json", "output_carrier": carrier, "bare": True})


class Record:
    """A MARC record, made from MARC-in-JSON. Its `problems` are the warnings of its reading."""

    def __init__(self, content: dict[str, Any], marc_format: Optional[str] = None,
                 problems: Iterable[Problem] = ()) -> None:
        self._content = content
        self._format = marc_format
        self.problems = list(problems)

    @property
    def leader(self) -> str:
        return str(self._content["leader"])

    @functools.cached_property
    def fields(self) -> tuple[Field, ...]:
        return tuple(_field(*pair) for field in self._content["fields"] for pair in field.items())

    def get_fields(self, *tags: str) -> list[Field]:
        return [field for field in self.fields if not tags or field.tag in tags]

    def as_dict(self) -> dict[str, Any]:
        """MARC-in-JSON, as a copy that is the caller's to change."""
        copy: dict[str, Any] = json.loads(self.as_json())
        return copy

    def as_json(self) -> str:
        return json.dumps(self._content)

    def as_marc(self) -> bytes:
        """ISO 2709 in UTF-8. It raises RecordError if that cannot hold the record."""
        return self._written("marc")

    def as_xml(self) -> bytes:
        """One <record> in UTF-8: MARCXML for MARC 21, and otherwise MarcXchange."""
        return self._written("xml")

    def _written(self, carrier: str) -> bytes:
        output, job = _writer(carrier, self._format).convert(self.as_json().encode())
        if not output:
            raise RecordError(job.error(), problems_in(json.loads(job.text(b"answers"))))
        return output

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Record) and self._content == other._content

    def __repr__(self) -> str:
        return f"<marcwalk.Record {self.leader!r}, {len(self.fields)} fields>"
