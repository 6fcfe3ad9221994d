PARTS = sampling families honesty dimensions intervals
bench_programs = \
  tests/bench/sampling \
  tests/bench/families \
  tests/bench/honesty \
  tests/bench/dimensions \
  tests/bench/intervals
EXTRA_PROGRAMS += $(bench_programs)

bench_clock = tests/bench/clock.c tests/bench/clock.h
bench_solvers = tests/bench/solvers.c tests/bench/solvers.h $(bench_clock)
bench_peers = $(LDADD) -lcubature -ldl

tests_bench_sampling_SOURCES = tests/bench/sampling.c $(bench_clock)
tests_bench_sampling_LDADD = $(bench_peers)
tests_bench_families_SOURCES = tests/bench/families.c $(bench_solvers)
tests_bench_families_LDADD = $(bench_peers)
tests_bench_dimensions_SOURCES = tests/bench/dimensions.c $(bench_solvers)
tests_bench_dimensions_LDADD = $(bench_peers)
tests_bench_intervals_SOURCES = tests/bench/intervals.c $(bench_clock)

.PHONY: bench bench-programs
bench-programs: $(bench_programs)

# Cuba would otherwise fork a worker for each core.
bench: bench-programs
	@for part in $(PARTS); do \
	  echo "== $$part"; CUBACORES=0 tests/bench/$$part || exit 1; echo; \
	done
