pkginclude_HEADERS += gsl_adq/gsl_adq.h gsl_adq/gsl_adq_compat.h \
  gsl_adq/gsl_adq_team.h
pkgconfig_DATA += gsl_adq.pc

# current:revision:age.  The interface only grows, so age follows current.
INTERFACE_VERSION = 0:0:0
EXPORTS = -no-undefined -version-info $(INTERFACE_VERSION) \
  -export-symbols-regex '^gsl_adq_'

lib_LTLIBRARIES += libgsl_adq.la
libgsl_adq_la_SOURCES =
libgsl_adq_la_LIBADD = libcore.la
libgsl_adq_la_LDFLAGS = $(EXPORTS) $(OPENMP_CFLAGS)

# Tests link this, which also has the private names.
noinst_LTLIBRARIES += libcore.la
libcore_la_CFLAGS = $(AM_CFLAGS) $(LIBRARY_CFLAGS) $(OPENMP_CFLAGS)
libcore_la_LDFLAGS = $(OPENMP_CFLAGS)
libcore_la_LIBADD = $(GSL_LIBS)
nodist_libcore_la_SOURCES = gauss_tables.c kronrod_tables.c
libcore_la_SOURCES = \
  gsl_adq/base/buffer.c \
  gsl_adq/base/buffer.h \
  gsl_adq/base/frames.c \
  gsl_adq/base/frames.h \
  gsl_adq/base/noise.c \
  gsl_adq/base/noise.h \
  gsl_adq/base/nonnegative.c \
  gsl_adq/base/nonnegative.h \
  gsl_adq/base/numeric.h \
  gsl_adq/base/scope.c \
  gsl_adq/base/scope.h \
  gsl_adq/base/shield.c \
  gsl_adq/base/shield.h \
  gsl_adq/base/small_matrix.c \
  gsl_adq/base/small_matrix.h \
  gsl_adq/base/threads.c \
  gsl_adq/base/threads.h \
  gsl_adq/base/verdict.h \
  gsl_adq/driver/driver.c \
  gsl_adq/driver/driver.h \
  gsl_adq/driver/share.c \
  gsl_adq/driver/team.c \
  gsl_adq/dropin/audit.c \
  gsl_adq/dropin/audit.h \
  gsl_adq/dropin/cquad.c \
  gsl_adq/dropin/cquad.h \
  gsl_adq/dropin/dropin.c \
  gsl_adq/dropin/dropin.h \
  gsl_adq/dropin/ends.c \
  gsl_adq/dropin/ends.h \
  gsl_adq/dropin/epsilon.c \
  gsl_adq/dropin/epsilon.h \
  gsl_adq/dropin/integrand.c \
  gsl_adq/dropin/integrand.h \
  gsl_adq/dropin/kronrod.h \
  gsl_adq/dropin/listing.c \
  gsl_adq/dropin/listing.h \
  gsl_adq/dropin/panel.c \
  gsl_adq/dropin/panel.h \
  gsl_adq/dropin/partition.c \
  gsl_adq/dropin/partition.h \
  gsl_adq/dropin/quadpack.c \
  gsl_adq/dropin/quadpack.h \
  gsl_adq/dropin/request.h \
  gsl_adq/dropin/search.c \
  gsl_adq/dropin/search.h \
  gsl_adq/dropin/waves.c \
  gsl_adq/dropin/waves.h \
  gsl_adq/entry/checks.c \
  gsl_adq/entry/domain_calls.c \
  gsl_adq/entry/entry.h \
  gsl_adq/entry/rule_calls.c \
  gsl_adq/entry/run_calls.c \
  gsl_adq/entry/stand_ins.c \
  gsl_adq/entry/workspace_calls.c \
  gsl_adq/geometry/chart.c \
  gsl_adq/geometry/chart.h \
  gsl_adq/geometry/domain.c \
  gsl_adq/geometry/domain.h \
  gsl_adq/geometry/element.c \
  gsl_adq/geometry/element.h \
  gsl_adq/geometry/gauss.c \
  gsl_adq/geometry/gauss.h \
  gsl_adq/geometry/leaves.c \
  gsl_adq/geometry/leaves.h \
  gsl_adq/geometry/multilinear.c \
  gsl_adq/geometry/multilinear.h \
  gsl_adq/geometry/point_index.c \
  gsl_adq/geometry/point_index.h \
  gsl_adq/geometry/span.c \
  gsl_adq/geometry/span.h \
  gsl_adq/geometry/tables.h \
  gsl_adq/methods/hp/audit.c \
  gsl_adq/methods/hp/audit.h \
  gsl_adq/methods/hp/batch.c \
  gsl_adq/methods/hp/batch.h \
  gsl_adq/methods/hp/breaks.c \
  gsl_adq/methods/hp/breaks.h \
  gsl_adq/methods/hp/budget.c \
  gsl_adq/methods/hp/budget.h \
  gsl_adq/methods/hp/cell.c \
  gsl_adq/methods/hp/cell.h \
  gsl_adq/methods/hp/confine.c \
  gsl_adq/methods/hp/curve.c \
  gsl_adq/methods/hp/curve.h \
  gsl_adq/methods/hp/degree.c \
  gsl_adq/methods/hp/edges.c \
  gsl_adq/methods/hp/explore.c \
  gsl_adq/methods/hp/explore.h \
  gsl_adq/methods/hp/faults.c \
  gsl_adq/methods/hp/halve.c \
  gsl_adq/methods/hp/hp.c \
  gsl_adq/methods/hp/ladder.c \
  gsl_adq/methods/hp/lean.c \
  gsl_adq/methods/hp/lean.h \
  gsl_adq/methods/hp/line.c \
  gsl_adq/methods/hp/line.h \
  gsl_adq/methods/hp/locate.c \
  gsl_adq/methods/hp/locate.h \
  gsl_adq/methods/hp/locate_point.c \
  gsl_adq/methods/hp/measure.c \
  gsl_adq/methods/hp/measure.h \
  gsl_adq/methods/hp/noise.c \
  gsl_adq/methods/hp/plan.c \
  gsl_adq/methods/hp/plan.h \
  gsl_adq/methods/hp/planner.h \
  gsl_adq/methods/hp/probe.c \
  gsl_adq/methods/hp/prober.h \
  gsl_adq/methods/hp/pyramid.c \
  gsl_adq/methods/hp/pyramid.h \
  gsl_adq/methods/hp/refine.c \
  gsl_adq/methods/hp/refine.h \
  gsl_adq/methods/hp/rim.c \
  gsl_adq/methods/hp/second_grid.c \
  gsl_adq/methods/hp/seed.c \
  gsl_adq/methods/hp/seed.h \
  gsl_adq/methods/hp/site.c \
  gsl_adq/methods/hp/site.h \
  gsl_adq/methods/hp/study.c \
  gsl_adq/methods/hp/study_end.c \
  gsl_adq/methods/hp/survey.c \
  gsl_adq/methods/hp/survey.h \
  gsl_adq/methods/hp/tail.c \
  gsl_adq/methods/hp/tail.h \
  gsl_adq/methods/job.c \
  gsl_adq/methods/job.h \
  gsl_adq/methods/octree/judge.c \
  gsl_adq/methods/octree/judge.h \
  gsl_adq/methods/octree/octree.c \
  gsl_adq/rule/apply.c \
  gsl_adq/rule/caratheodory.c \
  gsl_adq/rule/caratheodory.h \
  gsl_adq/rule/compress.c \
  gsl_adq/rule/export.c \
  gsl_adq/rule/rule.c \
  gsl_adq/rule/rule.h \
  gsl_adq/rule/store.c \
  gsl_adq/sampler/dispatch.c \
  gsl_adq/sampler/grid.c \
  gsl_adq/sampler/grid.h \
  gsl_adq/sampler/kernels.c \
  gsl_adq/sampler/kernels.h \
  gsl_adq/sampler/sampler.c \
  gsl_adq/sampler/sampler.h

if HAVE_AVX2
noinst_LTLIBRARIES += libavx2.la
libavx2_la_SOURCES = gsl_adq/sampler/kernels.c
libavx2_la_CPPFLAGS = $(AM_CPPFLAGS) -DADQ_KERNEL_SET=adq_kernels_avx2
libavx2_la_CFLAGS = $(AM_CFLAGS) $(LIBRARY_CFLAGS) $(AVX2_CFLAGS)
libcore_la_LIBADD += libavx2.la
endif

noinst_PROGRAMS = make_tables make_kronrod
make_tables_SOURCES = gsl_adq/geometry/make_tables.c gsl_adq/geometry/gauss.c
make_tables_LDADD = $(GSL_LIBS)
make_kronrod_SOURCES = gsl_adq/dropin/make_kronrod.c gsl_adq/geometry/gauss.c
make_kronrod_LDADD = $(GSL_LIBS)
CLEANFILES += $(nodist_libcore_la_SOURCES)

gauss_tables.c: make_tables$(EXEEXT)
	$(AM_V_GEN)./make_tables$(EXEEXT) > $@.tmp && mv $@.tmp $@

kronrod_tables.c: make_kronrod$(EXEEXT)
	$(AM_V_GEN)./make_kronrod$(EXEEXT) > $@.tmp && mv $@.tmp $@

if HAVE_MPI
pkginclude_HEADERS += gsl_adq/gsl_adq_mpi.h
pkgconfig_DATA += gsl_adq_mpi.pc
lib_LTLIBRARIES += libgsl_adq_mpi.la
libgsl_adq_mpi_la_SOURCES = gsl_adq/mpi/mpi.c
libgsl_adq_mpi_la_CPPFLAGS = $(AM_CPPFLAGS) $(MPI_CFLAGS)
libgsl_adq_mpi_la_LIBADD = libgsl_adq.la $(GSL_LIBS) $(MPI_LIBS)
libgsl_adq_mpi_la_LDFLAGS = $(EXPORTS)

endif
