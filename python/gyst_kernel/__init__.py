"""Forest growth and yield models in Jupyter notebooks. This package starts the JavaScript one that is in js/."""
