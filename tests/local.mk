LOG_DRIVER = env AM_TAP_AWK='$(AWK)' $(SHELL) \
  $(top_srcdir)/build-aux/tap-driver.sh
TEST_EXTENSIONS = .sh
SH_LOG_DRIVER = $(LOG_DRIVER)
SH_LOG_COMPILER = $(SHELL)

check_LTLIBRARIES = tests/libsupport.la
tests_libsupport_la_SOURCES = \
  tests/support/balls.c \
  tests/support/balls.h \
  tests/support/cuts.c \
  tests/support/cuts.h \
  tests/support/enriched.c \
  tests/support/enriched.h \
  tests/support/enriched_error.c \
  tests/support/enriched_gauss.c \
  tests/support/enriched_gauss.h \
  tests/support/enriched_ladder.c \
  tests/support/enriched_mesh.c \
  tests/support/enriched_mesh.h \
  tests/support/enriched_reference.c \
  tests/support/enriched_sums.h \
  tests/support/exact.c \
  tests/support/exact.h \
  tests/support/families.c \
  tests/support/families.h \
  tests/support/family_parts.h \
  tests/support/field.c \
  tests/support/field.h \
  tests/support/front_families.c \
  tests/support/high_families.c \
  tests/support/intervals.c \
  tests/support/intervals.h \
  tests/support/nodal.c \
  tests/support/nodal.h \
  tests/support/nodal_exact.c \
  tests/support/radial.c \
  tests/support/radial.h \
  tests/support/rare.c \
  tests/support/rare.h \
  tests/support/rare_events.c \
  tests/support/rare_likelihoods.c \
  tests/support/rare_options.c \
  tests/support/routines.c \
  tests/support/routines.h \
  tests/support/solids.c \
  tests/support/solids.h \
  tests/support/solids_shapes.c \
  tests/support/sums.c \
  tests/support/sums.h \
  tests/support/sums_exact.c \
  tests/support/support.c \
  tests/support/support.h \
  tests/support/tap.c \
  tests/support/tap.h \
  tests/support/users.h \
  tests/support/users_bodies.c \
  tests/support/users_flat.c \
  tests/support/users_graphs.c \
  tests/support/users_infinite.c \
  tests/support/users_kinds.c \
  tests/support/users_plain.c \
  tests/support/users_radial.c \
  tests/support/users_shapes.h \
  tests/support/users_tables.c \
  tests/support/users_tools.c \
  tests/support/varied_families.c \
  tests/support/zeroed.h
LDADD = tests/libsupport.la libcore.la
AM_DEFAULT_SOURCE_EXT = .c

test_programs = \
  tests/methods/octree \
  tests/interface/laws \
  tests/geometry/kernels \
  tests/interface/arguments \
  tests/interface/endings \
  tests/parallel/threads \
  tests/parallel/races \
  tests/hp/silent_failures \
  tests/hp/slivers \
  tests/hp/evidence \
  tests/hp/resolution \
  tests/rules/tiling \
  tests/hp/mixtures \
  tests/hp/extremes \
  tests/hp/finders \
  tests/hp/estimator \
  tests/hp/whole_runs \
  tests/hp/meshes \
  tests/hp/shortcuts \
  tests/hp/tables \
  tests/hp/runaways \
  tests/geometry/polytopes \
  tests/geometry/shapes \
  tests/geometry/level_set_contacts \
  tests/geometry/regions \
  tests/geometry/cut_cells \
  tests/geometry/watertight \
  tests/geometry/solids \
  tests/geometry/signed_distances \
  tests/geometry/solid_calls \
  tests/geometry/clipping \
  tests/methods/cross \
  tests/methods/cross_rare \
  tests/hp/fronts \
  tests/rules/moments \
  tests/rules/storage \
  tests/stand_ins/stand_ins \
  tests/stand_ins/real_programs \
  tests/stand_ins/first_pass \
  tests/interface/manners
tests_parallel_races_LDFLAGS = -pthread
tests_interface_manners_LDFLAGS = -pthread

if HAVE_WRAP
test_programs += tests/interface/memory tests/interface/escapes
tests_interface_memory_LDFLAGS = $(WRAP_LDFLAGS)
tests_interface_escapes_LDFLAGS = $(WRAP_LDFLAGS) -Wl,--wrap=free -pthread
endif

check_PROGRAMS += $(test_programs)
TESTS += $(test_programs)

AM_TESTS_ENVIRONMENT = export MPIEXEC='$(MPIEXEC)' $(python_in_tree);
test_scripts = tests/interface/diamond.sh tests/interface/examples.sh \
  tests/rules/exports.sh tests/parallel/mpi.sh tests/bindings/fortran.sh \
  tests/bindings/python.sh
check_PROGRAMS += tests/rules/write_exports
TESTS += $(test_scripts)
EXTRA_DIST += $(test_scripts) tests/support/tap.sh tests/support/mpi_env.sh \
  tests/rules/exports.py tests/interface/exception.cc \
  tests/rules/fuzz_rule.c tests/data/version1.adq tests/data/version2.adq \
  tests/bindings/python tests/bindings/fortran.f90

if HAVE_FORTRAN
check_PROGRAMS += tests/bindings/fortran
tests_bindings_fortran_SOURCES = tests/bindings/fortran.f90
tests_bindings_fortran_LDADD = $(fortran_libs)
tests/bindings/fortran.$(OBJEXT): $(fortran_module)
endif

if HAVE_MPI
if HAVE_WRAP
check_PROGRAMS += tests/parallel/mpi_ranks
tests_parallel_mpi_ranks_SOURCES = tests/parallel/mpi_ranks.c gsl_adq/mpi/mpi.c
tests_parallel_mpi_ranks_CPPFLAGS = $(AM_CPPFLAGS) $(MPI_CFLAGS)
tests_parallel_mpi_ranks_LDADD = $(LDADD) $(MPI_LIBS)
tests_parallel_mpi_ranks_LDFLAGS = -Wl,--wrap=realloc
endif
endif

.PHONY: check-programs
check-programs: all $(check_PROGRAMS)

# What it finds is left in the build directory.
FUZZ_CC = clang-22
FUZZ_SECONDS = 300
CLEANFILES += tests/rules/fuzz_rule
.PHONY: fuzz
fuzz: $(nodist_libcore_la_SOURCES)
	sources=; for file in $(libcore_la_SOURCES) tests/rules/fuzz_rule.c; do \
	  case $$file in *.c) sources="$$sources $(srcdir)/$$file" ;; esac; done; \
	$(FUZZ_CC) -std=c23 -g -O1 -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all \
	  $(AM_CPPFLAGS) $$sources $(nodist_libcore_la_SOURCES) $(GSL_LIBS) \
	  -o tests/rules/fuzz_rule
	$(MKDIR_P) tests/corpus
	tests/rules/fuzz_rule -max_total_time=$(FUZZ_SECONDS) -max_len=8192 -timeout=10 \
	  -malloc_limit_mb=16 -use_value_profile=1 tests/corpus $(srcdir)/tests/data
