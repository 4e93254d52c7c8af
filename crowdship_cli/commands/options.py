"""Flags that several commands share, made from the declarations of the settings and the reading options."""

import functools
import inspect
from collections.abc import Callable, Collection
from typing import Annotated, Any, Literal, get_args, get_origin

import typer

from ..files.draft.options import ReadOptions
from ..problem.errors import InputError
from ..problem.settings import SettingError, Settings, group_of

Command = Callable[..., None]

InstanceArgument = Annotated[
    str, typer.Argument(metavar="INSTANCE", help="A file, a shipped instance such as mixed-100, or a Solomon name.")
]
JsonFlag = Annotated[bool, typer.Option("--json", help="Print the result as JSON, for programs.")]

_METAVARS = {
    "supply_file": "FILE",
    "operators": "NAMES",
    "column": "FIELD=HEADER",
    "depot": "PLACE",
    "depot_hours": "FROM-TO",
    "distance_file": "FILE",
    "time_file": "FILE",
    "sheet": "NAME",
    "encoding": "NAME",
}


def flag(setting: str) -> str:
    return "--" + setting.replace("_", "-")


def with_settings(groups: Collection[str] | None = None, without: Collection[str] = ()) -> Callable[[Command], Command]:
    """Give a command a flag for each setting in `groups`. Those that the user gave arrive in its argument `flags`."""
    names = [
        name for name in Settings.model_fields if (groups is None or group_of(name) in groups) and name not in without
    ]
    return gather("flags", {name: _setting_option(name) for name in names}, _validated)


def with_reading(command: Command) -> Command:
    """Give a command a flag for each reading option. They arrive in its argument `reading`, as `ReadOptions`."""
    return gather("reading", {name: _reading_option(name) for name in ReadOptions.model_fields}, _read_options)(command)


def gather(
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
        kept = [p.replace(kind=keyword) for p in inspect.signature(command).parameters.values() if p.name != argument]
        added = [inspect.Parameter(name, keyword, default=None, annotation=kind) for name, kind in options.items()]
        wrapper.__signature__ = inspect.Signature([*kept, *added])  # type: ignore[attr-defined]
        wrapper.__annotations__ = {parameter.name: parameter.annotation for parameter in (*kept, *added)}
        return wrapper

    return decorate


def _validated(given: dict[str, Any]) -> dict[str, Any]:
    try:
        settings = Settings().overlay(given)
    except SettingError as error:
        raise SettingError(error.setting and flag(error.setting), error.cause) from None
    return settings.model_dump(include=set(given))


def _setting_option(name: str) -> Any:
    """Values are taken as text and left to `Settings`, so that a flag and a config key are judged alike."""
    field = Settings.model_fields[name]
    shared: dict[str, Any] = {"rich_help_panel": group_of(name), "show_default": False}
    if field.annotation is bool:
        switch = f"{flag(name)}/{flag('no_' + name)}"
        text = f"{field.description} Default: {'on' if field.default else 'off'}."
        return Annotated[bool | None, typer.Option(switch, help=text, **shared)]
    choices = _choices(field.annotation)
    text = f"{field.description} One of {', '.join(choices)}." if choices else str(field.description)
    if field.default is not None:
        text += f" Default: {field.default:g}." if isinstance(field.default, float) else f" Default: {field.default}."
    metavar = "NAME" if choices else _METAVARS.get(name, "N")
    return Annotated[str | None, typer.Option(flag(name), help=text, metavar=metavar, **shared)]


def _reading_option(name: str) -> Any:
    field = ReadOptions.model_fields[name]
    choices = _choices(field.annotation)
    text = f"{field.description} One of {', '.join(choices)}." if choices else field.description
    metavar = "NAME" if choices else _METAVARS.get(name, name.upper())
    option = typer.Option(flag(name), help=text, metavar=metavar, rich_help_panel="Reading", show_default=False)
    repeatable = get_origin(field.annotation) in (dict, tuple)
    return Annotated[list[str] | None, option] if repeatable else Annotated[str | None, option]


def _read_options(given: dict[str, Any]) -> ReadOptions:
    for name, value in given.items():
        if choices := _choices(ReadOptions.model_fields[name].annotation):
            if value.lower() not in choices:
                raise InputError(f"{flag(name)}: must be one of {', '.join(choices)} (got {value!r})")
            given[name] = value.lower()
    for pair in given.pop("column", None) or ():
        field, equals, header = pair.partition("=")
        if not equals:
            raise InputError(f"--column: must be FIELD=HEADER, as in demand=Weight (got {pair!r})")
        given.setdefault("column", {})[field.strip().lower()] = header
    return ReadOptions(**given)


def _choices(annotation: Any) -> tuple[str, ...]:
    if get_origin(annotation) is Literal:
        return get_args(annotation)
    return tuple(choice for part in get_args(annotation) for choice in _choices(part))
