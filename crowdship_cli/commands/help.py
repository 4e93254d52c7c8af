"""Help pages in plain text, which come a third sooner than Typer's boxed ones, and what all commands do alike."""

from typing import Any

from typer.core import TyperCommand, TyperGroup

from .interrupts import second_ctrl_c_exits
from .repeats import refuse_repeats


class CommandList(TyperGroup):
    """A list of commands that gives each one's first sentence in full, instead of cutting it off at the margin."""

    def format_commands(self, ctx: Any, formatter: Any) -> None:
        shown = [(name, command) for name, command in self.commands.items() if not command.hidden]
        with formatter.section("Commands"):
            formatter.write_dl([(name, command.get_short_help_str(limit=200)) for name, command in shown])


class GroupedHelp(TyperCommand):
    """A command that lists its flags by group, refuses a repeated flag, and exits at a second Ctrl-C."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        refuse_repeats(self, ctx, args)
        return super().parse_args(ctx, args)

    def invoke(self, ctx: Any) -> Any:
        with second_ctrl_c_exits():
            return super().invoke(ctx)

    def format_options(self, ctx: Any, formatter: Any) -> None:
        groups: dict[str, list[tuple[str, str]]] = {"Arguments": [], "Options": []}
        for parameter in self.get_params(ctx):
            if record := parameter.get_help_record(ctx):
                usual = "Arguments" if parameter.param_type_name == "argument" else "Options"
                groups.setdefault(getattr(parameter, "rich_help_panel", None) or usual, []).append(record)
        for heading, records in groups.items():
            if records:
                with formatter.section(heading):
                    formatter.write_dl(records)
