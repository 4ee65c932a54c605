"""Teaches papermill to read and write the parameters of a GYST notebook. papermill imports this when it starts."""

import json
import re

from papermill.engines import NBClientEngine
from papermill.models import Parameter
from papermill.translators import Translator, papermill_translators

DECLARATION = re.compile(r"^(?:const|let|var)\s+([\w$]+)\s*(?::\s*([^=\n]+?)\s*)?=\s*(.*?);?(?:\s+//\s*(.*))?$", re.M)

#: What the entry point names. Notebooks run on papermill's usual engine.
Engine = NBClientEngine


class GystTranslator(Translator):
    @classmethod
    def codify(cls, parameters: dict, comment: str = "Parameters") -> str:
        # The kernel lets a later cell declare a name again. A date from a YAML file becomes text.
        lines = [f"const {name} = {json.dumps(value, default=str)}" for name, value in parameters.items()]
        return "\n".join([f"// {comment}", *lines, ""])

    @classmethod
    def inspect(cls, parameters_cell: dict) -> list:
        """The names that the tagged cell declares, so that papermill can warn of a misspelled one."""
        found = DECLARATION.findall(parameters_cell["source"])
        return [Parameter(name, kind or "None", default, remark) for name, kind, default, remark in found]


papermill_translators.register("gyst", GystTranslator)
