# Sphinx's settings.  `make html` gives the version, and Doxygen's folder.
project = "gsl_adq"
extensions = ["breathe", "sphinx.ext.autodoc"]
breathe_projects = {"gsl_adq": ""}
breathe_default_project = "gsl_adq"
breathe_domain_by_extension = {"h": "c"}
breathe_show_define_initializer = True
breathe_show_include = False
autodoc_member_order = "bysource"
autodoc_typehints = "none"
# The package is read without its library.
autodoc_mock_imports = ["numpy", "gsl_adq._c"]
highlight_language = "c"
primary_domain = "c"
default_role = "literal"
html_show_copyright = False
html_theme_options = {"page_width": "1180px", "body_max_width": "none"}
