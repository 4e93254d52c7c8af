"""The JSON Schema of a config, for editors. `python -m crowdship_cli.experiments.schema` prints it."""

import json
from typing import Any

from ..files.draft.options import ReadOptions
from ..problem.fleet import FleetRow
from ..problem.method_names import BUILT_IN
from ..problem.settings import FLEET, Settings
from .config.definition import FORMAT
from .config.measures import MEASURES
from .config.published import SOLUTIONS

Schema = dict[str, Any]

_LONGEST_LINE = 200
_TEXT: Schema = {"type": ["string", "number"]}
_COUNT: Schema = {"type": "integer", "minimum": 1}
_SPELT_NUMBER: Schema = {"type": "string", "pattern": r"^(inf|∞|none|all|[0-9.,:eE+ -]+)$"}


def config_schema() -> Schema:
    declared = Settings.model_json_schema()["properties"]
    names = [name for name in declared if name not in ("method", "seed", "options")]
    settings = {name: {"$ref": f"#/definitions/{name}"} for name in names}
    lists = {name: _list(schema) for name, schema in settings.items()}
    settings["options"] = lists["options"] = {"type": "object", "description": declared["options"]["description"]}
    method = {"anyOf": [{"enum": list(BUILT_IN)}, {"type": "string", "description": declared["method"]["description"]}]}
    seeds = _list({"anyOf": [{"type": "integer", "minimum": 0}, _SPELT_NUMBER]})
    readings = ReadOptions.model_json_schema()["properties"]
    for name, schema in (("depot", _TEXT), ("where", _list(_TEXT)), ("show", _list(_TEXT))):
        readings[name] = {"description": readings[name]["description"], **schema}
    reading = {name: {"$ref": f"#/definitions/{name}"} for name in readings}
    instance = {
        "instance": _TEXT,
        "label": _TEXT,
        "size": _COUNT,
        "fingerprint": _TEXT,
        "day": _TEXT,
        **reading,
        **settings,
    }
    entry = _object({"method": method, "label": _TEXT, "seeds": seeds, "file": _TEXT, **settings}, "method")
    when = _object({"instance": _list(_TEXT), "method": _list(_TEXT), **lists})
    override = _object({"when": when, "set": _object(settings)}, "when", "set")
    dates = {"description": "Dates of the orders, spans such as 2026-03-02..2026-03-06, or `all`.", **_list(_TEXT)}
    span = {"type": ["array", "string", "object"], "description": "[low, high], and perhaps `log` or `whole`."}
    ranges = {"type": "object", "additionalProperties": span, "minProperties": 1}
    sample = _object({"points": _COUNT, "seed": {"type": "integer", "minimum": 0}, "ranges": ranges}, "ranges")
    figures = {"anyOf": [_TEXT, _object({"file": _TEXT, "source": _TEXT, "rows": _list({"type": "object"})})]}
    cluster = dict.fromkeys(("partition", "account", "time", "memory"), _TEXT)
    cluster |= dict.fromkeys(("cores", "tasks", "at_once"), _COUNT) | dict.fromkeys(("setup", "options"), _list(_TEXT))
    keys = {
        "format": ("The version of this file's format.", {"const": FORMAT}),
        "name": ("Names the result folder. Default: the file's name.", _TEXT),
        "title": ("Heads the report.", _TEXT),
        "instances": ("Names, paths or globs.", _list({"anyOf": [_TEXT, _object(instance, "instance")]})),
        "methods": ("Default: ialns.", _list({"anyOf": [method, entry]})),
        "seeds": ("A count, a list, or a range such as 6-10. Default: 5, or 2 for a sample.", seeds),
        "settings": ("Files of settings and reading options, which lie beneath `set`. Later ones win.", _list(_TEXT)),
        "set": ("Settings and reading options for every run.", _object(settings | reading)),
        "sweep": ("Values to try. Several keys give every combination.", _object(lists | {"date": dates})),
        "sample": ("A Sobol design over ranges, in place of `sweep`.", sample),
        "overrides": ("Settings for some runs.", _list(override)),
        "columns": ("The measures in the table.", _list({"enum": list(MEASURES)})),
        "reference": (f"A CSV file of costs to compare with, or `{SOLUTIONS}` for .sol files.", figures),
        "paper": ("A CSV file of published figures, to show beside ours.", figures),
        "cluster": ("What `crowdship submit` asks of Slurm.", _object(cluster)),
        "frozen": ("Marks a result folder's own copy.", {"type": "boolean"}),
    }
    described = {key: {"description": text, **schema} for key, (text, schema) in keys.items()}
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "A Crowdship experiment",
        **_object(described | settings | reading, "instances"),
        "$defs": Settings.model_json_schema()["$defs"] | {"FleetRow": _fleet_row()},
        "definitions": {name: _setting(declared[name]) for name in names} | readings,
    }


def schema_text() -> str:
    return _laid_out(config_schema(), "") + "\n"


def _laid_out(value: Any, indent: str) -> str:
    """JSON that is broken into lines only where a line would be long."""
    text = json.dumps(value, ensure_ascii=False)
    if len(text) <= _LONGEST_LINE or isinstance(value, str):
        return text
    inner = indent + " "
    if isinstance(value, dict):
        lines = [f"{inner}{json.dumps(key)}: {_laid_out(item, inner)}" for key, item in value.items()]
    else:
        lines = [inner + _laid_out(item, inner) for item in value]
    return text[0] + "\n" + ",\n".join(lines) + "\n" + indent + text[-1]


def _setting(declared: Schema) -> Schema:
    """A setting's schema. It also allows `1e3` or `inf` as text, and a list of one as its item."""
    forms = declared.get("anyOf") or [{key: declared[key] for key in declared if key not in ("title", "group")}]
    forms += [{"type": "string"}] if declared["group"] == FLEET and not _is_number(forms) else []
    forms += [form["items"] for form in forms if "items" in form]
    if _is_number(forms):
        forms.append(_SPELT_NUMBER)
    return {"description": declared["description"], "anyOf": forms}


def _is_number(forms: list[Schema]) -> bool:
    return any(form.get("type") in ("number", "integer") for form in forms)


def _fleet_row() -> Schema:
    """A type of truck. Any cell may be text, as 7:00 is."""
    cells = FleetRow.model_json_schema()["properties"]
    forms = {name: cell.get("anyOf") or [{"type": cell["type"]}] for name, cell in cells.items()}
    return _object(
        {
            name: {"anyOf": [*own, _TEXT if name in ("name", "depot") else {"type": "string"}]}
            for name, own in forms.items()
        },
        "name",
    )


def _list(item: Schema) -> Schema:
    return {"anyOf": [item, {"type": "array", "items": item, "minItems": 1}]}


def _object(properties: Schema, *required: str) -> Schema:
    options: Schema = {"patternProperties": {r"^options\.": {}, r"^fleet\..+\.": {}}} if "options" in properties else {}
    closed = {"required": list(required), "additionalProperties": False}
    return {"type": "object", "properties": properties, **options, **closed}


if __name__ == "__main__":
    print(schema_text(), end="")
