example_programs = \
  doc/examples/first \
  doc/examples/paper \
  doc/examples/batch \
  doc/examples/from_gsl \
  doc/examples/tutorial \
  doc/examples/plate \
  doc/examples/drilled \
  doc/examples/shortcuts \
  doc/examples/cusp \
  doc/examples/heaviside \
  doc/examples/diamond/diamond \
  doc/examples/diamond/tables
check_PROGRAMS += $(example_programs)

# The examples see only what the shared library exports.
example_libs = libgsl_adq.la $(GSL_LIBS)
doc_examples_first_LDADD = $(example_libs)
doc_examples_paper_LDADD = $(example_libs)
doc_examples_batch_LDADD = $(example_libs)
doc_examples_from_gsl_LDADD = $(example_libs)
doc_examples_tutorial_LDADD = $(example_libs)
doc_examples_plate_LDADD = $(example_libs)
doc_examples_drilled_LDADD = $(example_libs)
doc_examples_shortcuts_LDADD = $(example_libs)
doc_examples_cusp_LDADD = $(example_libs)
doc_examples_heaviside_LDADD = $(example_libs)

example_flags = $(AM_CFLAGS) -Wno-unused-parameter
doc_examples_first_CFLAGS = $(example_flags)
doc_examples_plate_CFLAGS = $(example_flags)
doc_examples_drilled_CFLAGS = $(example_flags)
doc_examples_from_gsl_CFLAGS = $(example_flags) -include gsl_adq/gsl_adq_compat.h
# Not in CFLAGS: linking with -ffast-math flushes tiny numbers to zero.
doc_examples_batch_CPPFLAGS = $(AM_CPPFLAGS) $(VECTOR_MATH_CFLAGS)
doc_examples_batch_CFLAGS = $(example_flags)

check_LTLIBRARIES += doc/examples/diamond/libdiamond.la
doc_examples_diamond_libdiamond_la_CFLAGS = \
  $(AM_CFLAGS) $(LIBRARY_CFLAGS) $(OPENMP_CFLAGS)
doc_examples_diamond_libdiamond_la_SOURCES = \
  doc/examples/diamond/assembly.c doc/examples/diamond/assembly.h \
  doc/examples/diamond/atom.c doc/examples/diamond/atom.h \
  doc/examples/diamond/common.c doc/examples/diamond/common.h \
  doc/examples/diamond/crystal.c doc/examples/diamond/crystal.h \
  doc/examples/diamond/mesh.c doc/examples/diamond/mesh.h \
  doc/examples/diamond/poisson.c doc/examples/diamond/poisson.h \
  doc/examples/diamond/quadrature.c doc/examples/diamond/quadrature.h \
  doc/examples/diamond/lda.c
doc_examples_diamond_libdiamond_la_LDFLAGS = $(OPENMP_CFLAGS)
diamond_libs = doc/examples/diamond/libdiamond.la $(example_libs)
doc_examples_diamond_diamond_LDADD = $(diamond_libs)
doc_examples_diamond_tables_LDADD = $(diamond_libs)

if HAVE_MPI
example_programs += doc/examples/mpi
doc_examples_mpi_CFLAGS = $(example_flags) $(MPI_CFLAGS)
doc_examples_mpi_LDADD = libgsl_adq_mpi.la $(example_libs) $(MPI_LIBS)
endif

if HAVE_FORTRAN
example_programs += doc/examples/rules
doc_examples_rules_SOURCES = doc/examples/rules.f90
doc_examples_rules_LDADD = $(fortran_libs)
doc/examples/rules.$(OBJEXT): $(fortran_module)
endif

.PHONY: examples studies
examples: $(example_programs)

studies: examples
	$(python_in_tree) $(SHELL) $(srcdir)/doc/figures/make.sh $(srcdir)/doc/figures $(FIGURES)

html-local:
	$(MKDIR_P) doc
	SOURCE=$(srcdir) doxygen $(srcdir)/doc/Doxyfile
	$(python_in_tree) sphinx-build -q -W -b html -d doc/doctrees -D version=$(VERSION) \
	  -D breathe_projects.gsl_adq=$(abs_builddir)/doc/xml $(srcdir)/doc doc/html

clean-local:
	rm -rf doc/html doc/doctrees doc/xml

EXTRA_DIST += doc/conf.py doc/Doxyfile doc/figures \
  doc/examples/rules.f90 doc/examples/rules.py doc/examples/rules.txt \
  doc/examples/team.f90 doc/examples/poisson.py \
  doc/reference.rst doc/fortran.rst doc/python.rst \
  doc/examples/batch.txt doc/examples/first.txt doc/examples/from_gsl.txt \
  doc/examples/mpi.txt doc/examples/tutorial.txt doc/examples/plate.txt \
  doc/examples/drilled.txt \
  doc/index.rst doc/usage.rst doc/methods.rst doc/benchmark.rst \
  doc/from_gsl.rst doc/tutorial.rst doc/curved.rst doc/rules.rst doc/parallel.rst \
  doc/studies.rst doc/diamond.rst doc/development.rst
