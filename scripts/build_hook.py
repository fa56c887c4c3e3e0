"""Hatchling's hook: a wheel carries the templates, static files, guides and translations inside the package."""

import runpy
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

FOLDERS = ("templates", "static", "locale", "docs/guides")


class AssetsHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            return
        root = Path(self.root)
        runpy.run_path(str(root / "scripts" / "translations.py"), run_name="__main__")
        for folder in FOLDERS:
            build_data["force_include"][str(root / folder)] = f"odorcase/{folder}"
