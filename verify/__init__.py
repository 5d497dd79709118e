"""The engine of mulproof. Its public names are those of `verify.api`, loaded on first use."""

import importlib
import importlib.util
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from verify.api import *  # noqa: F403
else:

    def __getattr__(name: str) -> object:
        if (name.startswith("__") and name != "__all__") or importlib.util.find_spec(
            f"verify.{name}"
        ):
            raise AttributeError(name)
        return getattr(importlib.import_module("verify.api"), name)
