AC_PREREQ([2.71])
AC_INIT([gsl_adq], [0.2.0])
AC_CONFIG_SRCDIR([gsl_adq/gsl_adq.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([m4])
AC_REQUIRE_AUX_FILE([tap-driver.sh])
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects -Wall])
AM_SILENT_RULES([yes])

: ${CFLAGS="-g -O3"}
AC_PROG_CC
AC_PROG_AWK
AC_PROG_FC
AM_PROG_AR
LT_INIT
PKG_PROG_PKG_CONFIG
PKG_INSTALLDIR
PKG_CHECK_MODULES([GSL], [gsl >= 2.5])
AC_OPENMP
AC_SEARCH_LIBS([pthread_key_create], [pthread])
AC_CHECK_HEADERS([unwind.h])
AC_DEFINE([HAVE_INLINE], [1], [GSL may inline its small functions.])

dnl ADQ_TRY_FLAGS(VARIABLE, FLAGS): append FLAGS if the compiler takes them.
AC_DEFUN([ADQ_TRY_FLAGS], [
  AC_MSG_CHECKING([whether $CC accepts $2])
  adq_saved_CFLAGS=$CFLAGS
  CFLAGS="$CFLAGS -Werror $2"
  AC_LINK_IFELSE([AC_LANG_PROGRAM([], [])],
    [$1="$$1 $2"; AC_MSG_RESULT([yes])], [AC_MSG_RESULT([no])])
  CFLAGS=$adq_saved_CFLAGS
  AC_SUBST([$1])])

dnl Only the library is C23.  Its public headers serve C99 and C++11.
ADQ_TRY_FLAGS([ADQ_CFLAGS], [-std=c23])
AC_MSG_CHECKING([whether $CC is recent enough])
adq_saved_CFLAGS=$CFLAGS
CFLAGS="$CFLAGS $ADQ_CFLAGS"
AC_COMPILE_IFELSE([AC_LANG_PROGRAM([[
#if defined __clang__ ? __clang_major__ < 22 : defined __GNUC__ && __GNUC__ < 16
#error too old
#endif
#include <stdckdint.h>
static constexpr double half = 0.5;
static_assert (__STDC_VERSION__ >= 202311L);]], [[return half > 1;]])],
  [AC_MSG_RESULT([yes])],
  [AC_MSG_RESULT([no])
   AC_MSG_ERROR([gsl_adq needs C23, from GCC 16 or Clang 22 or later; name one with CC=])])
CFLAGS=$adq_saved_CFLAGS

dnl Compensated sums need each operation rounded as it is written.
ADQ_TRY_FLAGS([ADQ_CFLAGS], [-ffp-contract=off])
ADQ_TRY_FLAGS([ADQ_CFLAGS], [-fopenmp-simd])
ADQ_TRY_FLAGS([LIBRARY_CFLAGS], [-fvisibility=hidden -fno-math-errno])
dnl An exception out of a callback then frees what the call holds.
ADQ_TRY_FLAGS([LIBRARY_CFLAGS], [-fexceptions])

ADQ_TRY_FLAGS([VECTOR_MATH_CFLAGS], [-O3 -ffast-math])
ADQ_TRY_FLAGS([WRAP_LDFLAGS], [-Wl,--wrap=malloc,--wrap=realloc,--wrap=calloc])
AM_CONDITIONAL([HAVE_WRAP], [test -n "$WRAP_LDFLAGS"])

AC_ARG_ENABLE([avx2],
  [AS_HELP_STRING([--disable-avx2], [build only the portable kernels])])
AS_IF([test "x$enable_avx2" != xno],
  [ADQ_TRY_FLAGS([AVX2_CFLAGS], [-mavx2 -mfma -ffp-contract=fast])])
AS_IF([test -n "$AVX2_CFLAGS"],
  [AC_DEFINE([HAVE_AVX2], [1], [The AVX2 kernels are built.])])
AM_CONDITIONAL([HAVE_AVX2], [test -n "$AVX2_CFLAGS"])

AC_ARG_ENABLE([checking],
  [AS_HELP_STRING([--enable-checking],
    [assert hp's invariants, and abort if one is broken; for developers])])
AS_IF([test "x$enable_checking" = xyes],
  [AC_DEFINE([ADQ_CHECKING], [1], [The invariants are asserted.])])

AC_ARG_WITH([mpi],
  [AS_HELP_STRING([--with-mpi@<:@=MODULE@:>@],
    [build libgsl_adq_mpi on that pkg-config module @<:@default: if found@:>@])],
  [], [with_mpi=check])
AS_CASE([$with_mpi],
  [no], [adq_modules=],
  [yes|check], [adq_modules="mpi-c ompi-c mpich"],
  [adq_modules=$with_mpi])
MPI_MODULE=
for adq_module in $adq_modules; do
  PKG_CHECK_EXISTS([$adq_module], [MPI_MODULE=$adq_module; break])
done
AC_SUBST([MPI_MODULE])
AC_SUBST([MPI_CXX_MODULE])
AS_IF([test -n "$MPI_MODULE"],
  [PKG_CHECK_MODULES([MPI], [$MPI_MODULE])
   dnl In C++, Open MPI's header calls into a further library.
   adq_cxx_module=${MPI_MODULE%-c}-cxx
   PKG_CHECK_EXISTS([$adq_cxx_module], [MPI_CXX_MODULE=$adq_cxx_module])
   dnl Beside another MPI, plain mpiexec may be the other's.
   AS_CASE([$MPI_MODULE],
     [mpich*], [adq_launchers="mpiexec.mpich mpiexec.hydra"],
     [ompi*], [adq_launchers=mpiexec.openmpi])
   AC_PATH_PROGS([MPIEXEC], [$adq_launchers mpiexec mpirun])],
  [test "x$with_mpi" != xno && test "x$with_mpi" != xcheck],
  [AC_MSG_ERROR([pkg-config knows none of: $adq_modules])])
AM_CONDITIONAL([HAVE_MPI], [test -n "$MPI_MODULE"])

dnl ADQ_BINDING(NAME, CONDITIONAL, TEST): builds it if TEST, or as the user says.
AC_DEFUN([ADQ_BINDING], [
  AC_ARG_WITH([$1],
    [AS_HELP_STRING([--with-$1], [build the $1 binding @<:@default: if possible@:>@])],
    [], [with_$1=check])
  adq_have_$1=no
  AS_IF([test "x$with_$1" != xno], [$3])
  AC_MSG_CHECKING([whether to build the $1 binding])
  AC_MSG_RESULT([$adq_have_$1])
  AS_IF([test "x$with_$1/$adq_have_$1" = xyes/no],
    [AC_MSG_ERROR([the $1 binding needs $4])])
  AM_CONDITIONAL([$2], [test $adq_have_$1 = yes])])

ADQ_BINDING([fortran], [HAVE_FORTRAN], [
  AC_LANG_PUSH([Fortran])
  AC_FC_SRCEXT([f90], [], [:])
  AC_COMPILE_IFELSE([AC_LANG_PROGRAM([], [[      use iso_c_binding
      real(c_double), pointer, contiguous :: x(:)
      error stop 1]])], [adq_have_fortran=yes])
  AC_LANG_POP([Fortran])
  AS_IF([test "x$ac_cv_fc_compiler_gnu" = xyes],
    [ADQ_FCFLAGS="-std=f2008 -frecursive -Wall -Wextra -pedantic -Wimplicit-interface"])],
  [a Fortran 2008 compiler])
AC_SUBST([ADQ_FCFLAGS])

AC_ARG_VAR([PYTHON], [the Python that gets the package])
AC_ARG_VAR([pythondir], [where the Python package is installed])
ADQ_BINDING([python], [HAVE_PYTHON], [
  for adq_python in ${PYTHON:-python3 /usr/bin/python3}; do
    AS_IF([test "x$enable_shared" != xno &&
           $adq_python -c 'import sys, numpy.typing; sys.exit(sys.version_info < (3, 9))' 2>/dev/null],
      [adq_have_python=yes; break])
  done], [a shared library, and Python 3.9 with NumPy])
PYTHON=
AS_IF([test $adq_have_python = yes],
  [PYTHON=$adq_python
   adq_prefix=$prefix
   test "x$adq_prefix" != xNONE || adq_prefix=$ac_default_prefix
   test -n "$pythondir" ||
     pythondir='${prefix}'/`$PYTHON "$srcdir/gsl_adq/bindings/site_folder.py" "$adq_prefix"`])

AC_CONFIG_FILES([Makefile gsl_adq.pc:gsl_adq/gsl_adq.pc.in
                 gsl_adq_mpi.pc:gsl_adq/mpi/gsl_adq_mpi.pc.in
                 gsl_adq_fortran.pc:gsl_adq/bindings/fortran/gsl_adq_fortran.pc.in])
AC_OUTPUT
