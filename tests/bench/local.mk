PARTS = sampling families honesty sums users enriched fronts overhead dimensions \
  rare intervals field rules meshes cuts solids
bench_programs = \
  tests/bench/sampling \
  tests/bench/families \
  tests/bench/honesty \
  tests/bench/sums \
  tests/bench/users \
  tests/bench/enriched \
  tests/bench/fronts \
  tests/bench/overhead \
  tests/bench/dimensions \
  tests/bench/rare \
  tests/bench/intervals \
  tests/bench/field \
  tests/bench/rules \
  tests/bench/meshes \
  tests/bench/cuts \
  tests/bench/solids \
  tests/bench/curves
EXTRA_PROGRAMS += $(bench_programs)

bench_clock = tests/bench/clock.c tests/bench/clock.h
bench_solvers = tests/bench/solvers.c tests/bench/solvers.h $(bench_clock)

# As a user would build a batch integrand.
EXTRA_LIBRARIES = tests/bench/libbatches.a
tests_bench_libbatches_a_SOURCES = tests/bench/batches.c tests/bench/batches.h
tests_bench_libbatches_a_CFLAGS = $(AM_CFLAGS) $(VECTOR_MATH_CFLAGS)
CLEANFILES += tests/bench/libbatches.a
bench_peers = tests/bench/libbatches.a $(LDADD) -lcubature -ldl

tests_bench_sampling_SOURCES = tests/bench/sampling.c $(bench_clock)
tests_bench_sampling_LDADD = $(bench_peers)
tests_bench_families_SOURCES = tests/bench/families.c $(bench_solvers)
tests_bench_families_LDADD = $(bench_peers)
tests_bench_dimensions_SOURCES = tests/bench/dimensions.c $(bench_solvers)
tests_bench_dimensions_LDADD = $(bench_peers)
tests_bench_fronts_SOURCES = tests/bench/fronts.c $(bench_solvers)
tests_bench_fronts_LDADD = $(bench_peers)
tests_bench_users_SOURCES = tests/bench/users.c $(bench_clock)
tests_bench_users_LDADD = $(LDADD) -lcubature
tests_bench_overhead_SOURCES = tests/bench/overhead.c $(bench_clock)
tests_bench_enriched_SOURCES = tests/bench/enriched.c $(bench_clock)
tests_bench_intervals_SOURCES = tests/bench/intervals.c $(bench_clock)
tests_bench_rare_SOURCES = tests/bench/rare.c $(bench_clock)
tests_bench_sums_SOURCES = tests/bench/sums.c $(bench_clock)
tests_bench_field_SOURCES = tests/bench/field.c $(bench_clock)
tests_bench_rules_SOURCES = tests/bench/rules.c $(bench_clock)
tests_bench_meshes_SOURCES = tests/bench/meshes.c $(bench_clock)
tests_bench_cuts_SOURCES = tests/bench/cuts.c tests/bench/curved.h $(bench_clock)
tests_bench_solids_SOURCES = tests/bench/solids.c tests/bench/curved.h $(bench_clock)
tests_bench_curves_SOURCES = tests/bench/curves.c $(bench_solvers)
tests_bench_curves_LDADD = $(bench_peers)

if HAVE_MPI
PARTS += ranks
bench_programs += tests/bench/ranks
tests_bench_ranks_SOURCES = tests/bench/ranks.c gsl_adq/mpi/mpi.c $(bench_clock)
tests_bench_ranks_CPPFLAGS = $(AM_CPPFLAGS) $(MPI_CFLAGS)
tests_bench_ranks_LDADD = $(LDADD) $(MPI_LIBS)
endif

EXTRA_DIST += tests/bench/nquad.py
if HAVE_PYTHON
PARTS += python
endif

.PHONY: bench bench-programs
bench-programs: libgsl_adq.la $(bench_programs)

# Cuba would otherwise fork a worker for each core.
bench: bench-programs
	@for part in $(PARTS); do \
	  echo "== $$part" >&2; \
	  case $$part in \
	    ranks) (. $(srcdir)/tests/support/mpi_env.sh; $(MPIEXEC) -n 2 tests/bench/ranks) ;; \
	    python) $(python_in_tree) $(PYTHON) $(srcdir)/tests/bench/nquad.py ;; \
	    *) CUBACORES=0 tests/bench/$$part ;; \
	  esac || exit 1; echo >&2; \
	done
