"""Sphinx's settings for the manual."""

import sage_toric_short

project = "sage_toric_short"
release = sage_toric_short.__version__

extensions = ["sphinx.ext.autodoc"]
exclude_patterns = ["_build"]
default_role = "math"
mathjax3_config = {"tex": {"macros": {"ZZ": r"\mathbb{Z}", "QQ": r"\mathbb{Q}", "NN": r"\mathbb{N}"}}}

add_module_names = False
autodoc_default_options = {"members": True, "member-order": "bysource"}
autodoc_inherit_docstrings = False
autodoc_typehints = "none"

html_show_copyright = False
html_theme_options = {"page_width": "1100px", "sidebar_width": "260px"}
