"""For a `Format` that a program makes as earlier releases did, from its two modules alone."""

from importlib import import_module

from midic.driver.format import Format, Functions


def functions_by_convention(format: Format) -> Functions:
    write = format.backend and f"midic.backends.{format.backend}:write"
    if not format.frontend:
        return Functions(write=write)
    module = f"midic.frontends.{format.frontend}"
    return Functions(
        read=f"{module}:read",
        write=write,
        scan=f"{module}:scan" if hasattr(import_module(module), "scan") else None,
        pieces=f"{module}:pieces",
        outline=f"midic.frontends.{format.frontend.partition('.')[0]}.outline:outline",
    )
