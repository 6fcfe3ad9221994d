# Sphinx's settings.  `make html` gives the version.
project = "gsl_adq"
highlight_language = "c"
primary_domain = "c"
default_role = "literal"
html_show_copyright = False
html_theme_options = {"page_width": "1180px", "body_max_width": "none"}
