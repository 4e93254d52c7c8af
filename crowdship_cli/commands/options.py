"""Flags that several commands share, made from the declarations of the settings and the reading options."""

import functools
import inspect
import os
from collections.abc import Callable, Collection, Iterable
from typing import Annotated, Any, Literal, get_args, get_origin

import typer

from ..files.draft.options import ReadOptions
from ..problem.errors import InputError
from ..problem.fleet import FleetError
from ..problem.settings import ALIASES, SettingError, Settings, flattened, group_of

Command = Callable[..., None]

InstanceArgument = Annotated[
    str, typer.Argument(metavar="INSTANCE", help="A file, a shipped instance such as mixed-100, or a Solomon name.")
]
JsonFlag = Annotated[bool, typer.Option("--json", help="Print the result as JSON, for programs.")]

_METAVARS = {
    "fleet": "FILE",
    "fleet_cells": "TYPE.COLUMN=VALUE",
    "courier_skills": "WORDS",
    "break_window": "FROM-TO",
    "operators": "NAMES",
    "column": "FIELD=HEADER",
    "depot": "PLACE",
    "depot_hours": "FROM-TO",
    "sheet": "NAME",
    "encoding": "NAME",
    "where": "COLUMN=A,B",
    "show": "COLUMN,...",
    "distance_column": "HEADER",
    "time_column": "HEADER",
    "method": "NAME",
    "supply_curve": "FILE",
    "constraints": "FILE.py:FUNCTION",
}
_FILE_READING = "reading_of_the_settings_file"


def option(text: str, metavar: str | None = "N", group: str | None = None, *names: str, **more: Any) -> Any:
    """A flag with its help, listed under the heading `group`. The help states the default, if there is one."""
    return typer.Option(*names, help=text, metavar=metavar, rich_help_panel=group, show_default=False, **more)


def flag(setting: str) -> str:
    return "--option" if setting == "options" else "--" + setting.replace("_", "-")


def with_settings(groups: Collection[str] | None = None, without: Collection[str] = ()) -> Callable[[Command], Command]:
    """Give a command --settings, and a flag for each setting in `groups`. What is given arrives in its `flags`.

    If the command has `with_reading` too, that goes below this, so that the file's reading options reach it.
    """
    names = [
        name for name in Settings.model_fields if (groups is None or group_of(name) in groups) and name not in without
    ]

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def with_settings_file(flags: dict[str, Any], **arguments: Any) -> None:
            paths, typed, fleet_rows = flags.pop("settings", ()), set(flags), tuple[str, ...]()
            if paths:
                from ..files.yaml.settings_file import read_settings_files

                file = read_settings_files(paths)
                for path in paths:
                    if arguments.get("out") and os.path.realpath(arguments["out"]) == os.path.realpath(path):
                        raise InputError(f"{path}: holds this command's settings, and would be overwritten by --out")
                flags, fleet_rows = file.under(flags, names), () if "fleet" in typed else file.fleet_rows
                arguments |= {_FILE_READING: file.reading} if getattr(command, "reads", False) else {}
            try:
                command(flags=flags, **arguments)
            except SettingError as error:  # found only once the instance is known
                if error.setting not in flags:
                    raise
                name = str(error.setting)
                raise SettingError(
                    flag(name) if name in typed else f"{' or '.join(paths)}: {name}", error.cause
                ) from None
            except FleetError as error:
                raise error.at(fleet_rows) from None

        return flag_group("flags", _setting_options(names), validated_settings)(with_settings_file)

    return decorate


def with_experiment_settings(command: Command) -> Command:
    """Give an experiment's command a flag for each setting. `method` arrives as a list, and so does `settings`."""
    options = _setting_options(Settings.model_fields)
    text = f"{Settings.model_fields['method'].description} Repeat it to compare several."
    options["method"] = Annotated[list[str] | None, option(text, "NAME", group_of("method"), "--method")]

    def convert(given: dict[str, Any]) -> dict[str, Any]:
        methods = [name.strip() for text in given.pop("method", ()) for name in text.split(",")]
        return validated_settings(given) | ({"method": methods} if methods else {})

    return flag_group("flags", options, convert)(command)


def with_reading(command: Command) -> Command:
    """Give a command a flag for each reading option. They arrive in its argument `reading`, as `ReadOptions`."""

    @functools.wraps(command)
    def with_file_reading(reading: ReadOptions, **arguments: Any) -> None:
        command(reading=arguments.pop(_FILE_READING, ReadOptions()).overlay(reading), **arguments)

    with_file_reading.reads = True  # type: ignore[attr-defined]
    options = {name: reading_option(name) for name in ReadOptions.model_fields}
    return flag_group("reading", options, read_options)(with_file_reading)


def flag_group(
    argument: str, options: dict[str, Any], convert: Callable[[dict[str, Any]], Any]
) -> Callable[[Command], Command]:
    """Replace a command's `argument` by `options`, whose given values reach it through `convert`."""

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def wrapper(**arguments: Any) -> None:
            values = {name: arguments.pop(name) for name in options}
            given = {name: value for name, value in values.items() if value is not None}
            command(**arguments, **{argument: convert(given)})

        keyword = inspect.Parameter.KEYWORD_ONLY
        own = [p.replace(kind=keyword) for p in inspect.signature(command).parameters.values() if p.name != argument]
        added = [inspect.Parameter(name, keyword, default=None, annotation=kind) for name, kind in options.items()]
        wrapper.__signature__ = inspect.Signature([*own, *added])  # type: ignore[attr-defined]
        wrapper.__annotations__ = {parameter.name: parameter.annotation for parameter in (*own, *added)}
        return wrapper

    return decorate


def validated_settings(given: dict[str, Any]) -> dict[str, Any]:
    file = {"settings": given.pop("settings")} if "settings" in given else {}
    given = flattened({"options": _options(given.pop("option", [])), **given})
    if "supply" in given:
        from ..files.yaml.typos import comma_typo

        if slip := comma_typo(given["supply"]):
            raise InputError(f"--supply: {slip}")
    try:
        values = flattened(Settings().overlay(given).model_dump(include={*given, "options"}))
    except SettingError as error:
        raise SettingError(error.setting and flag(error.setting), error.cause) from None
    return values | file


def _options(pairs: list[str]) -> dict[str, Any]:
    if not pairs:
        return {}
    from ..files.yaml.nodes import option_value

    texts = _pairs("--option", pairs, "KEY=VALUE, as in alpha=0.5", str.strip)
    return {key: option_value(text, f"--option {key}") for key, text in texts.items()}


def _pairs(flag: str, pairs: list[str], form: str, spelt: Callable[[str], str]) -> dict[str, str]:
    values: dict[str, str] = {}
    for pair in pairs:
        key, equals, value = pair.partition("=")
        if not equals:
            raise InputError(f"{flag}: must be {form} (got {pair!r})")
        if (first := values.setdefault(key := spelt(key), value)) != value:
            if (flag, key) != ("--column", "ignore"):
                raise InputError(f"{flag}: {key} is given more than once ({first}, {value}), but takes one value")
            values[key] += f",{value}"
    return values


def _setting_options(names: Iterable[str]) -> dict[str, Any]:
    named = {"option" if name == "options" else name: _setting_option(name) for name in names}
    text = "Settings and reading options in YAML, such as city-60-rules. Repeatable: later files win, and so do flags."
    return {"settings": Annotated[list[str] | None, option(text, "FILE")], **named}


def _setting_option(name: str) -> Any:
    """A setting's flag. Its value is left as text for `Settings` to judge, just as a config key's is."""
    field, group = Settings.model_fields[name], group_of(name)
    if field.annotation is bool:
        switch = f"{flag(name)}/{flag('no_' + name)}"
        text = f"{field.description} Default: {'on' if field.default else 'off'}."
        return Annotated[bool | None, option(text, None, group, switch)]
    if name == "options":
        text = "A parameter of a method of your own. Repeatable."
        return Annotated[list[str] | None, option(text, "KEY=VALUE", group, flag(name))]
    choices = _choices(field.annotation)
    text = f"{field.description} One of {', '.join(choices)}." if choices else str(field.description)
    if field.default not in (None, {}):
        text += f" Default: {field.default:g}." if isinstance(field.default, float) else f" Default: {field.default}."
    metavar = "NAME" if choices else _METAVARS.get(name, "FILE" if name.endswith("_file") else "N")
    short = [flag(alias) for alias, meant in ALIASES.items() if meant == name and alias.isascii() and alias.isalpha()]
    return Annotated[str | None, option(text, metavar, group, flag(name), *short)]


def reading_option(name: str) -> Any:
    field = ReadOptions.model_fields[name]
    choices = _choices(field.annotation)
    text = f"{field.description} One of {', '.join(choices)}." if choices else str(field.description)
    metavar = "NAME" if choices else _METAVARS.get(name, "FILE" if name.endswith("_file") else name.upper())
    declared = option(text, metavar, "Reading", flag(name))
    repeatable = get_origin(field.annotation) in (dict, tuple)
    return Annotated[list[str] | None, declared] if repeatable else Annotated[str | None, declared]


def read_options(given: dict[str, Any]) -> ReadOptions:
    for name, value in given.items():
        if choices := _choices(ReadOptions.model_fields[name].annotation):
            if value.lower() not in choices:
                raise InputError(f"{flag(name)}: must be one of {', '.join(choices)} (got {value!r})")
            given[name] = value.lower()
    if pairs := given.pop("column", None):
        given["column"] = _pairs(
            "--column", pairs, "FIELD=HEADER, as in demand=Weight", lambda key: key.strip().lower()
        )
    return ReadOptions(**given)


def _choices(annotation: Any) -> tuple[str, ...]:
    if get_origin(annotation) is Literal:
        return get_args(annotation)
    return tuple(choice for part in get_args(annotation) for choice in _choices(part))
