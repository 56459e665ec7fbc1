"""MIDILC to Song, by running the program.

lexer, parser   text  ->  nodes
checker         resolves names and gives every expression a type
compiler        nodes  ->  Python code, which calls
runtime         for operators (over `values` and `sequence`) and `built_ins`
conductor       keeps the title, metre, key and tempos that the built-ins set
accents         lets a pitch carry its own velocity
printing        values  ->  text
tracing         lets a pitch remember its literal, if a source map is wanted
dialects        all that differs between standard and classic programs
"""

from midic.context import Context
from midic.diagnostics import Invalid
from midic.frontends.midilc.built_ins import Stage
from midic.frontends.midilc.checker import Checker
from midic.frontends.midilc.compiler import ENTRY, Compiler
from midic.frontends.midilc.dialects import STANDARD, dialect_of
from midic.frontends.midilc.parser import parse
from midic.frontends.midilc.printing import Printer
from midic.frontends.midilc.runtime import Runtime
from midic.intake.files import read_dependency
from midic.intake.source import Source, decode_source
from midic.ir.song import Song
from midic.scripting.machine import Machine


def read(data: bytes, name: str, context: Context) -> Song:
    sources = [*_linked_sources(context), decode_source(data, name, context)]
    program = [item for source in sources for item in parse(source, context.report)]
    dialect = dialect_of(program)
    machine = Machine(context)
    runtime = Runtime(machine, dialect)
    stage = Stage(machine)
    printer = Printer(machine, joins_notes=dialect is STANDARD)
    with machine.running():
        Checker(dialect, context.report).program(program)
        context.report.check()
        definitions = Compiler(dialect, machine).program(program)
        machine.load(definitions, runtime.helpers() | stage.helpers() | {"print": printer.print})
        machine.namespace[ENTRY](0)
    return stage.song()


def scan(data: bytes, name: str, context: Context) -> None:
    context.dependencies += context.options.link


def _linked_sources(context: Context) -> list[Source]:
    try:
        return [read_dependency(path, context) for path in dict.fromkeys(context.options.link)]
    except Invalid as error:
        context.report.fail(error.message)
