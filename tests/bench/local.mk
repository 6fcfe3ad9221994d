PARTS = sampling
bench_programs = tests/bench/sampling
EXTRA_PROGRAMS += $(bench_programs)

bench_clock = tests/bench/clock.c tests/bench/clock.h
tests_bench_sampling_SOURCES = tests/bench/sampling.c $(bench_clock)
tests_bench_sampling_LDADD = $(LDADD) -lcubature

.PHONY: bench bench-programs
bench-programs: $(bench_programs)

# Cuba would otherwise fork a worker for each core.
bench: bench-programs
	@for part in $(PARTS); do \
	  echo "== $$part"; CUBACORES=0 tests/bench/$$part || exit 1; echo; \
	done
