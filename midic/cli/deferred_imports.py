"""Imports a module without those of its own imports that it seldom uses."""

import sys
from importlib import import_module
from types import ModuleType


def import_deferring(name: str, *seldom_used: str) -> None:
    """The module gets a stand-in for each of `seldom_used`. Everyone else gets the real ones."""
    stand_ins = {each: _StandIn(each) for each in seldom_used if each not in sys.modules}
    sys.modules.update(stand_ins)
    try:
        import_module(name)
    finally:
        for stand_in in stand_ins.values():
            stand_in.step_aside()


class _StandIn(ModuleType):
    def step_aside(self) -> None:
        if sys.modules.get(self.__name__) is self:
            del sys.modules[self.__name__]

    def __getattr__(self, attribute: str) -> object:
        self.step_aside()
        return getattr(import_module(self.__name__), attribute)
