"""Help pages in plain text, which come a third sooner than Typer's boxed ones, and what all commands do alike."""

from typing import Any

from typer.core import TyperCommand, TyperGroup

from .interrupts import second_ctrl_c_exits
from .repeats import refuse_repeats
from .usage import USAGE, Usage

_SHORT = "crowdship.short_help"


class CommandList(TyperGroup):
    """A list of commands that gives each one's first sentence in full, instead of cutting it off at the margin."""

    def format_commands(self, ctx: Any, formatter: Any) -> None:
        shown = [(name, command) for name, command in self.commands.items() if not command.hidden]
        with formatter.section("Commands"):
            formatter.write_dl([(name, command.get_short_help_str(limit=200)) for name, command in shown])


class GroupedHelp(TyperCommand):
    """A command that lists its flags by group, refuses a repeated flag, and exits at a second Ctrl-C."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        ctx.meta[_SHORT] = "-h" in args and "--help" not in args
        refuse_repeats(self, ctx, args)
        return super().parse_args(ctx, args)

    def invoke(self, ctx: Any) -> Any:
        with second_ctrl_c_exits():
            return super().invoke(ctx)

    def format_options(self, ctx: Any, formatter: Any) -> None:
        """`-h` lists just the usual flags. `--help` lists all by subject, with the usual subjects and flags first."""
        usage = USAGE.get(self.name or "", Usage((), ""))
        usual = usage.flags.split()
        arguments, flags = [], []
        for parameter in self.get_params(ctx):
            if record := parameter.get_help_record(ctx):
                if parameter.param_type_name == "argument":
                    arguments.append((parameter.metavar or record[0], record[1]))
                else:
                    flags.append((parameter, record))
        rank = {name: position for position, name in enumerate(usual)}
        flags.sort(key=lambda entry: rank.get(entry[0].opts[0], len(usual)))
        if usage.examples:
            with formatter.section("Examples"):
                for example in usage.examples:
                    formatter.write(f"  crowdship {example}\n")
        sections = {"Arguments": arguments}
        if usual and ctx.meta.get(_SHORT):
            _write_sections(formatter, sections | {"Usual flags": [record for _, record in flags[: len(usual)]]})
            formatter.write_paragraph()
            formatter.write_text(f"`{ctx.command_path} --help` lists all {len(flags)} flags, by subject.")
            return
        for parameter, record in flags:
            sections.setdefault(getattr(parameter, "rich_help_panel", None) or "Options", []).append(record)
        _write_sections(formatter, sections)


def _write_sections(formatter: Any, sections: dict[str, list[tuple[str, str]]]) -> None:
    for heading, records in sections.items():
        if records:
            with formatter.section(heading):
                formatter.write_dl(records, col_max=22)
