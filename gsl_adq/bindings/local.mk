if HAVE_FORTRAN
pkgconfig_DATA += gsl_adq_fortran.pc
lib_LTLIBRARIES += libgsl_adq_fortran.la
libgsl_adq_fortran_la_SOURCES = \
  gsl_adq/bindings/fortran/methods.c \
  gsl_adq/bindings/fortran/c.f90 \
  gsl_adq/bindings/fortran/errors.f90 \
  gsl_adq/bindings/fortran/callbacks.f90 \
  gsl_adq/bindings/fortran/workspaces.f90 \
  gsl_adq/bindings/fortran/domains.f90 \
  gsl_adq/bindings/fortran/runs.f90 \
  gsl_adq/bindings/fortran/rules.f90 \
  gsl_adq/bindings/fortran/streams.f90 \
  gsl_adq/bindings/fortran/stand_ins.f90 \
  gsl_adq/bindings/fortran/gsl_adq.f90
libgsl_adq_fortran_la_LIBADD = libgsl_adq.la $(GSL_LIBS)
libgsl_adq_fortran_la_LDFLAGS = -no-undefined -version-info 0:0:0
fortran_libs = libgsl_adq_fortran.la libgsl_adq.la $(GSL_LIBS)

# A module is compiled after those that it uses.
in_fortran = gsl_adq/bindings/fortran
fortran_module = $(in_fortran)/gsl_adq.lo
$(in_fortran)/errors.lo $(in_fortran)/callbacks.lo: $(in_fortran)/c.lo
$(in_fortran)/workspaces.lo $(in_fortran)/domains.lo $(in_fortran)/stand_ins.lo: \
  $(in_fortran)/errors.lo $(in_fortran)/callbacks.lo
$(in_fortran)/runs.lo $(in_fortran)/rules.lo: \
  $(in_fortran)/workspaces.lo $(in_fortran)/domains.lo
$(in_fortran)/streams.lo: $(in_fortran)/rules.lo $(in_fortran)/workspaces.lo
$(fortran_module): \
  $(in_fortran)/runs.lo $(in_fortran)/streams.lo $(in_fortran)/stand_ins.lo

# Some compilers read the inner modules too.
fmoddir = $(pkglibdir)/fortran
nodist_fmod_DATA = gsl_adq.mod gsl_adq_c.mod gsl_adq_errors.mod \
  gsl_adq_callbacks.mod gsl_adq_workspaces.mod gsl_adq_domains.mod \
  gsl_adq_runs.mod gsl_adq_rules.mod gsl_adq_streams.mod gsl_adq_stand_ins.mod
$(nodist_fmod_DATA): $(fortran_module)
CLEANFILES += *.mod
endif

python_files = \
  gsl_adq/bindings/python/gsl_adq/__init__.py \
  gsl_adq/bindings/python/gsl_adq/_arguments.py \
  gsl_adq/bindings/python/gsl_adq/_c.py \
  gsl_adq/bindings/python/gsl_adq/_calls.py \
  gsl_adq/bindings/python/gsl_adq/_cubature.py \
  gsl_adq/bindings/python/gsl_adq/_domain.py \
  gsl_adq/bindings/python/gsl_adq/_integrand.py \
  gsl_adq/bindings/python/gsl_adq/_integrate.py \
  gsl_adq/bindings/python/gsl_adq/_locate.py \
  gsl_adq/bindings/python/gsl_adq/_mesh.py \
  gsl_adq/bindings/python/gsl_adq/_plot.py \
  gsl_adq/bindings/python/gsl_adq/_result.py \
  gsl_adq/bindings/python/gsl_adq/_rule.py \
  gsl_adq/bindings/python/gsl_adq/_streams.py \
  gsl_adq/bindings/python/gsl_adq/py.typed
EXTRA_DIST += $(python_files) gsl_adq/bindings/python/pyproject.toml \
  gsl_adq/bindings/site_folder.py

# Runs Python on the package and the library of this build.
python_in_tree = PYTHON='$(PYTHON)' PYTHONDONTWRITEBYTECODE=1 \
  PYTHONPATH=$(abs_srcdir)/gsl_adq/bindings/python \
  GSL_ADQ_LIBRARY=$(abs_builddir)/.libs/libgsl_adq.so

if HAVE_PYTHON
packagedir = $(pythondir)/gsl_adq
package_DATA = $(python_files)

# The package finds its own library, wherever that is installed.
install-data-hook:
	echo '$(libdir)' >'$(DESTDIR)$(packagedir)/libdir.txt'

uninstall-hook:
	rm -rf '$(DESTDIR)$(packagedir)/libdir.txt' '$(DESTDIR)$(packagedir)/__pycache__'
endif
