"""Gives hatchling what "npm run wheels" has worked out for one system."""

import json
from pathlib import Path

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from hatchling.metadata.plugin.interface import MetadataHookInterface


def facts(root: str) -> dict:
    path = Path(root, "wheel.json")
    if not path.exists():
        raise SystemExit('This folder is only the Python part of gyst-kernel. Run "npm run wheels" to build it all.')
    return json.loads(path.read_text(encoding="utf-8"))


class Metadata(MetadataHookInterface):
    def update(self, metadata: dict) -> None:
        metadata.update(facts(self.root)["project"])


class PlatformTag(BuildHookInterface):
    def initialize(self, version: str, build_data: dict) -> None:
        # The binaries are Node's and the models', so they suit one system but every Python.
        build_data.update(pure_python=False, tag=f"py3-none-{facts(self.root)['platform']}")
