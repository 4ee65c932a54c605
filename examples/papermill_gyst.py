"""papermill, taught to write parameters for the GYST kernel. It takes papermill's own arguments:

    python papermill_gyst.py notebook.ipynb result.ipynb -p rate 0.08
"""

import json

from papermill.cli import papermill
from papermill.translators import Translator, papermill_translators


class GystTranslator(Translator):
    @classmethod
    def translate(cls, val):
        # JSON is TypeScript. A date from a YAML file becomes text.
        return json.dumps(val, default=str)

    @classmethod
    def comment(cls, cmt_str):
        return f"// {cmt_str}".strip()

    @classmethod
    def assign(cls, name, str_val):
        # The kernel lets a later cell declare a name again.
        return f"const {name} = {str_val}"


papermill_translators.register("gyst", GystTranslator)

if __name__ == "__main__":
    papermill()
