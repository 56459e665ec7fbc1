"""Whether a module is plain Python, or was compiled by mypyc."""

from types import ModuleType


def is_compiled(module: ModuleType) -> bool:
    # A zipapp or a frozen build may hold a module as bytecode alone.
    return not str(module.__file__).endswith((".py", ".pyc"))
