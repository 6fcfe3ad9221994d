pkginclude_HEADERS += gsl_adq/gsl_adq.h gsl_adq/gsl_adq_compat.h \
  gsl_adq/gsl_adq_team.h
pkgconfig_DATA += gsl_adq.pc

# current:revision:age.  The interface only grows, so age follows current.
INTERFACE_VERSION = 1:0:1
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
  gsl_adq/base/callback.c \
  gsl_adq/base/callback.h \
  gsl_adq/base/exceptions.c \
  gsl_adq/base/exceptions.h \
  gsl_adq/base/frames.c \
  gsl_adq/base/frames.h \
  gsl_adq/base/halt.h \
  gsl_adq/base/nonnegative.c \
  gsl_adq/base/nonnegative.h \
  gsl_adq/base/numeric.h \
  gsl_adq/base/records.c \
  gsl_adq/base/records.h \
  gsl_adq/base/scope.c \
  gsl_adq/base/scope.h \
  gsl_adq/base/small_matrix.c \
  gsl_adq/base/small_matrix.h \
  gsl_adq/base/threads.c \
  gsl_adq/base/threads.h \
  gsl_adq/base/verdict.h \
  gsl_adq/base/wide.h \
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
  gsl_adq/entry/errors.c \
  gsl_adq/entry/rule_calls.c \
  gsl_adq/entry/run_calls.c \
  gsl_adq/entry/stand_ins.c \
  gsl_adq/entry/workspace_calls.c \
  gsl_adq/geometry/axes.h \
  gsl_adq/geometry/chart.c \
  gsl_adq/geometry/chart.h \
  gsl_adq/geometry/cube.c \
  gsl_adq/geometry/cube.h \
  gsl_adq/geometry/cut/arrange.c \
  gsl_adq/geometry/cut/arrange.h \
  gsl_adq/geometry/cut/boxes.c \
  gsl_adq/geometry/cut/boxes.h \
  gsl_adq/geometry/cut/branches.c \
  gsl_adq/geometry/cut/branches.h \
  gsl_adq/geometry/cut/clip.c \
  gsl_adq/geometry/cut/clip.h \
  gsl_adq/geometry/cut/columns.c \
  gsl_adq/geometry/cut/columns.h \
  gsl_adq/geometry/cut/cones.c \
  gsl_adq/geometry/cut/cones.h \
  gsl_adq/geometry/cut/cut.h \
  gsl_adq/geometry/cut/cutter.c \
  gsl_adq/geometry/cut/cutter.h \
  gsl_adq/geometry/cut/divide.c \
  gsl_adq/geometry/cut/divide.h \
  gsl_adq/geometry/cut/keep.c \
  gsl_adq/geometry/cut/keep.h \
  gsl_adq/geometry/cut/look.c \
  gsl_adq/geometry/cut/look.h \
  gsl_adq/geometry/cut/polytope.c \
  gsl_adq/geometry/cut/polytope.h \
  gsl_adq/geometry/cut/quadric.c \
  gsl_adq/geometry/cut/quadric.h \
  gsl_adq/geometry/cut/samples.c \
  gsl_adq/geometry/cut/samples.h \
  gsl_adq/geometry/cut/series.c \
  gsl_adq/geometry/cut/series.h \
  gsl_adq/geometry/cut/sign.c \
  gsl_adq/geometry/cut/sign.h \
  gsl_adq/geometry/cut/solid.c \
  gsl_adq/geometry/cut/solid.h \
  gsl_adq/geometry/cut/survey.c \
  gsl_adq/geometry/cut/survey.h \
  gsl_adq/geometry/domain.c \
  gsl_adq/geometry/domain.h \
  gsl_adq/geometry/duffy.c \
  gsl_adq/geometry/duffy.h \
  gsl_adq/geometry/element.c \
  gsl_adq/geometry/element.h \
  gsl_adq/geometry/front.c \
  gsl_adq/geometry/front.h \
  gsl_adq/geometry/gauss.c \
  gsl_adq/geometry/gauss.h \
  gsl_adq/geometry/graph.c \
  gsl_adq/geometry/graph.h \
  gsl_adq/geometry/known_points.c \
  gsl_adq/geometry/known_points.h \
  gsl_adq/geometry/lattice.c \
  gsl_adq/geometry/lattice.h \
  gsl_adq/geometry/leaves.c \
  gsl_adq/geometry/leaves.h \
  gsl_adq/geometry/level_set.c \
  gsl_adq/geometry/level_set.h \
  gsl_adq/geometry/model.c \
  gsl_adq/geometry/model.h \
  gsl_adq/geometry/multilinear.c \
  gsl_adq/geometry/multilinear.h \
  gsl_adq/geometry/normals.c \
  gsl_adq/geometry/normals.h \
  gsl_adq/geometry/patch.h \
  gsl_adq/geometry/point_index.c \
  gsl_adq/geometry/point_index.h \
  gsl_adq/geometry/region.c \
  gsl_adq/geometry/region.h \
  gsl_adq/geometry/roots.c \
  gsl_adq/geometry/roots.h \
  gsl_adq/geometry/sides.c \
  gsl_adq/geometry/sides.h \
  gsl_adq/geometry/slab.c \
  gsl_adq/geometry/slab.h \
  gsl_adq/geometry/span.c \
  gsl_adq/geometry/span.h \
  gsl_adq/geometry/tables.h \
  gsl_adq/line/break.c \
  gsl_adq/line/break.h \
  gsl_adq/line/climb.c \
  gsl_adq/line/climb.h \
  gsl_adq/line/function.h \
  gsl_adq/line/noise.c \
  gsl_adq/line/noise.h \
  gsl_adq/line/series.c \
  gsl_adq/line/series.h \
  gsl_adq/line/spectrum.c \
  gsl_adq/line/spectrum.h \
  gsl_adq/line/standoff.c \
  gsl_adq/line/standoff.h \
  gsl_adq/line/zoom.c \
  gsl_adq/line/zoom.h \
  gsl_adq/methods/cross/audit.c \
  gsl_adq/methods/cross/audit.h \
  gsl_adq/methods/cross/axis.c \
  gsl_adq/methods/cross/axis.h \
  gsl_adq/methods/cross/build.c \
  gsl_adq/methods/cross/build.h \
  gsl_adq/methods/cross/check.c \
  gsl_adq/methods/cross/check.h \
  gsl_adq/methods/cross/cross.c \
  gsl_adq/methods/cross/estimate.c \
  gsl_adq/methods/cross/estimate.h \
  gsl_adq/methods/cross/frames.c \
  gsl_adq/methods/cross/frames.h \
  gsl_adq/methods/cross/logit.c \
  gsl_adq/methods/cross/logit.h \
  gsl_adq/methods/cross/mixture.c \
  gsl_adq/methods/cross/mixture.h \
  gsl_adq/methods/cross/normal.c \
  gsl_adq/methods/cross/normal.h \
  gsl_adq/methods/cross/panels.c \
  gsl_adq/methods/cross/panels.h \
  gsl_adq/methods/cross/peaks.c \
  gsl_adq/methods/cross/peaks.h \
  gsl_adq/methods/cross/probe.c \
  gsl_adq/methods/cross/probe.h \
  gsl_adq/methods/cross/solver.c \
  gsl_adq/methods/cross/solver.h \
  gsl_adq/methods/cross/summit.c \
  gsl_adq/methods/cross/summit.h \
  gsl_adq/methods/cross/survey.c \
  gsl_adq/methods/cross/survey.h \
  gsl_adq/methods/cross/train.c \
  gsl_adq/methods/cross/train.h \
  gsl_adq/methods/hp/core/estimate/boundary.c \
  gsl_adq/methods/hp/core/estimate/boundary.h \
  gsl_adq/methods/hp/core/estimate/degree.c \
  gsl_adq/methods/hp/core/estimate/degree.h \
  gsl_adq/methods/hp/core/estimate/difference.c \
  gsl_adq/methods/hp/core/estimate/difference.h \
  gsl_adq/methods/hp/core/estimate/edges.c \
  gsl_adq/methods/hp/core/estimate/edges.h \
  gsl_adq/methods/hp/core/estimate/estimate.c \
  gsl_adq/methods/hp/core/estimate/estimate.h \
  gsl_adq/methods/hp/core/estimate/evidence.c \
  gsl_adq/methods/hp/core/estimate/evidence.h \
  gsl_adq/methods/hp/core/estimate/grid.c \
  gsl_adq/methods/hp/core/estimate/grid.h \
  gsl_adq/methods/hp/core/estimate/line.c \
  gsl_adq/methods/hp/core/estimate/line.h \
  gsl_adq/methods/hp/core/estimate/not_finite.c \
  gsl_adq/methods/hp/core/estimate/not_finite.h \
  gsl_adq/methods/hp/core/estimate/outlier.c \
  gsl_adq/methods/hp/core/estimate/outlier.h \
  gsl_adq/methods/hp/core/estimate/ripple.c \
  gsl_adq/methods/hp/core/estimate/ripple.h \
  gsl_adq/methods/hp/core/estimate/roughness.c \
  gsl_adq/methods/hp/core/estimate/roughness.h \
  gsl_adq/methods/hp/core/estimate/samples.c \
  gsl_adq/methods/hp/core/estimate/samples.h \
  gsl_adq/methods/hp/core/estimate/single_line.c \
  gsl_adq/methods/hp/core/estimate/single_line.h \
  gsl_adq/methods/hp/core/estimate/tail.c \
  gsl_adq/methods/hp/core/estimate/tail.h \
  gsl_adq/methods/hp/core/estimate/tensor.c \
  gsl_adq/methods/hp/core/estimate/tensor.h \
  gsl_adq/methods/hp/core/estimate/test_lines.c \
  gsl_adq/methods/hp/core/estimate/test_lines.h \
  gsl_adq/methods/hp/core/mesh/budget.c \
  gsl_adq/methods/hp/core/mesh/budget.h \
  gsl_adq/methods/hp/core/mesh/cell.c \
  gsl_adq/methods/hp/core/mesh/cell.h \
  gsl_adq/methods/hp/core/mesh/curve.c \
  gsl_adq/methods/hp/core/mesh/curve.h \
  gsl_adq/methods/hp/core/mesh/evaluator.c \
  gsl_adq/methods/hp/core/mesh/evaluator.h \
  gsl_adq/methods/hp/core/mesh/finish.c \
  gsl_adq/methods/hp/core/mesh/finish.h \
  gsl_adq/methods/hp/core/mesh/invariants.c \
  gsl_adq/methods/hp/core/mesh/invariants.h \
  gsl_adq/methods/hp/core/mesh/progress.c \
  gsl_adq/methods/hp/core/mesh/progress.h \
  gsl_adq/methods/hp/core/mesh/summit.c \
  gsl_adq/methods/hp/core/mesh/summit.h \
  gsl_adq/methods/hp/core/mesh/witness.c \
  gsl_adq/methods/hp/core/mesh/witness.h \
  gsl_adq/methods/hp/core/refine/average.c \
  gsl_adq/methods/hp/core/refine/average.h \
  gsl_adq/methods/hp/core/refine/centre.c \
  gsl_adq/methods/hp/core/refine/centre.h \
  gsl_adq/methods/hp/core/refine/children.c \
  gsl_adq/methods/hp/core/refine/children.h \
  gsl_adq/methods/hp/core/refine/confine.c \
  gsl_adq/methods/hp/core/refine/confine.h \
  gsl_adq/methods/hp/core/refine/cuts.c \
  gsl_adq/methods/hp/core/refine/cuts.h \
  gsl_adq/methods/hp/core/refine/forecast.c \
  gsl_adq/methods/hp/core/refine/forecast.h \
  gsl_adq/methods/hp/core/refine/halve.c \
  gsl_adq/methods/hp/core/refine/halve.h \
  gsl_adq/methods/hp/core/refine/hard_axes.c \
  gsl_adq/methods/hp/core/refine/hard_axes.h \
  gsl_adq/methods/hp/core/refine/inherit.c \
  gsl_adq/methods/hp/core/refine/inherit.h \
  gsl_adq/methods/hp/core/refine/look_ahead.c \
  gsl_adq/methods/hp/core/refine/look_ahead.h \
  gsl_adq/methods/hp/core/refine/moves.c \
  gsl_adq/methods/hp/core/refine/moves.h \
  gsl_adq/methods/hp/core/refine/one_grid.c \
  gsl_adq/methods/hp/core/refine/one_grid.h \
  gsl_adq/methods/hp/core/refine/plan.h \
  gsl_adq/methods/hp/core/refine/planner.c \
  gsl_adq/methods/hp/core/refine/planner.h \
  gsl_adq/methods/hp/core/refine/pyramid.c \
  gsl_adq/methods/hp/core/refine/pyramid.h \
  gsl_adq/methods/hp/core/refine/requests.c \
  gsl_adq/methods/hp/core/refine/requests.h \
  gsl_adq/methods/hp/core/refine/seed.c \
  gsl_adq/methods/hp/core/refine/seed.h \
  gsl_adq/methods/hp/core/refine/shortcut.c \
  gsl_adq/methods/hp/core/refine/shortcut.h \
  gsl_adq/methods/hp/core/schedule/batch.c \
  gsl_adq/methods/hp/core/schedule/batch.h \
  gsl_adq/methods/hp/core/schedule/refining.c \
  gsl_adq/methods/hp/core/schedule/refining.h \
  gsl_adq/methods/hp/core/schedule/review.c \
  gsl_adq/methods/hp/core/schedule/review.h \
  gsl_adq/methods/hp/core/schedule/siblings.c \
  gsl_adq/methods/hp/core/schedule/siblings.h \
  gsl_adq/methods/hp/core/schedule/state.h \
  gsl_adq/methods/hp/core/schedule/tasks.c \
  gsl_adq/methods/hp/core/schedule/tasks.h \
  gsl_adq/methods/hp/core/schedule/trace.c \
  gsl_adq/methods/hp/core/schedule/trace.h \
  gsl_adq/methods/hp/core/schedule/trials.c \
  gsl_adq/methods/hp/core/schedule/trials.h \
  gsl_adq/methods/hp/core/verify/face.c \
  gsl_adq/methods/hp/core/verify/face.h \
  gsl_adq/methods/hp/core/verify/gate.c \
  gsl_adq/methods/hp/core/verify/gate.h \
  gsl_adq/methods/hp/core/verify/neighbours.c \
  gsl_adq/methods/hp/core/verify/neighbours.h \
  gsl_adq/methods/hp/core/verify/probe.c \
  gsl_adq/methods/hp/core/verify/probe.h \
  gsl_adq/methods/hp/core/verify/resolution.c \
  gsl_adq/methods/hp/core/verify/resolution.h \
  gsl_adq/methods/hp/core/verify/rule_orders.c \
  gsl_adq/methods/hp/core/verify/rule_orders.h \
  gsl_adq/methods/hp/core/verify/search.c \
  gsl_adq/methods/hp/core/verify/search.h \
  gsl_adq/methods/hp/core/verify/second_grid.c \
  gsl_adq/methods/hp/core/verify/second_grid.h \
  gsl_adq/methods/hp/core/verify/traces.c \
  gsl_adq/methods/hp/core/verify/traces.h \
  gsl_adq/methods/hp/hp.c \
  gsl_adq/methods/hp/shortcuts/break/break.c \
  gsl_adq/methods/hp/shortcuts/break/break.h \
  gsl_adq/methods/hp/shortcuts/break/end.c \
  gsl_adq/methods/hp/shortcuts/break/end.h \
  gsl_adq/methods/hp/shortcuts/break/knots.c \
  gsl_adq/methods/hp/shortcuts/break/knots.h \
  gsl_adq/methods/hp/shortcuts/front/bulges.c \
  gsl_adq/methods/hp/shortcuts/front/bulges.h \
  gsl_adq/methods/hp/shortcuts/front/crossing.c \
  gsl_adq/methods/hp/shortcuts/front/crossing.h \
  gsl_adq/methods/hp/shortcuts/front/curved.c \
  gsl_adq/methods/hp/shortcuts/front/curved.h \
  gsl_adq/methods/hp/shortcuts/front/flat.c \
  gsl_adq/methods/hp/shortcuts/front/flat.h \
  gsl_adq/methods/hp/shortcuts/front/front.c \
  gsl_adq/methods/hp/shortcuts/front/front.h \
  gsl_adq/methods/hp/shortcuts/front/known.c \
  gsl_adq/methods/hp/shortcuts/front/known.h \
  gsl_adq/methods/hp/shortcuts/front/learn.c \
  gsl_adq/methods/hp/shortcuts/front/learn.h \
  gsl_adq/methods/hp/shortcuts/front/profile.c \
  gsl_adq/methods/hp/shortcuts/front/profile.h \
  gsl_adq/methods/hp/shortcuts/front/ray.c \
  gsl_adq/methods/hp/shortcuts/front/ray.h \
  gsl_adq/methods/hp/shortcuts/front/surface.c \
  gsl_adq/methods/hp/shortcuts/front/surface.h \
  gsl_adq/methods/hp/shortcuts/front/target.c \
  gsl_adq/methods/hp/shortcuts/front/target.h \
  gsl_adq/methods/hp/shortcuts/front/trace.c \
  gsl_adq/methods/hp/shortcuts/front/trace.h \
  gsl_adq/methods/hp/shortcuts/front/tracer.c \
  gsl_adq/methods/hp/shortcuts/front/tracer.h \
  gsl_adq/methods/hp/shortcuts/front/view.c \
  gsl_adq/methods/hp/shortcuts/front/view.h \
  gsl_adq/methods/hp/shortcuts/front/volume.h \
  gsl_adq/methods/hp/shortcuts/point/locate.c \
  gsl_adq/methods/hp/shortcuts/point/locate.h \
  gsl_adq/methods/hp/shortcuts/point/point.c \
  gsl_adq/methods/hp/shortcuts/point/point.h \
  gsl_adq/methods/job.c \
  gsl_adq/methods/job.h \
  gsl_adq/methods/octree/judge.c \
  gsl_adq/methods/octree/judge.h \
  gsl_adq/methods/octree/octree.c \
  gsl_adq/rule/apply.c \
  gsl_adq/rule/build.c \
  gsl_adq/rule/caratheodory.c \
  gsl_adq/rule/caratheodory.h \
  gsl_adq/rule/compress.c \
  gsl_adq/rule/export.c \
  gsl_adq/rule/rule.c \
  gsl_adq/rule/rule.h \
  gsl_adq/rule/store.c \
  gsl_adq/rule/tiling.c \
  gsl_adq/rule/tiling.h \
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
