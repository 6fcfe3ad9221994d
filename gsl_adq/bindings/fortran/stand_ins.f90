! The stand-ins for GSL's routines.  Each takes a workspace of GSL's for the call.
module gsl_adq_stand_ins
  use gsl_adq_c
  use gsl_adq_callbacks
  use gsl_adq_errors
  implicit none
  private
  public :: gsl_adq_qag, gsl_adq_qags, gsl_adq_qagp, gsl_adq_qagi, gsl_adq_qagiu, gsl_adq_qagil, &
    gsl_adq_cquad

  enum, bind(c)
    enumerator :: QAG, QAGS, QAGP, QAGI, QAGIU, QAGIL, CQUAD
  end enum

  ! GSL aborts if it cannot make a workspace.  These take under 1 GB.
  integer, parameter :: MOST_INTERVALS = 1000000, FEWEST_FOR_CQUAD = 3

contains

  recursive subroutine integrate(routine, f, x, epsabs, epsrel, limit, key, result, abserr, &
      nevals, status, reason)
    integer, intent(in) :: routine, limit, key
    procedure(gsl_adq_function) :: f
    real(c_double), intent(in) :: x(:), epsabs, epsrel
    real(c_double), intent(out) :: result, abserr
    integer(c_size_t), intent(out) :: nevals
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    type(closure), target :: own
    type(function_c) :: g
    type(c_ptr) :: w
    integer(c_size_t) :: n
    integer(c_int) :: quiet, code

    result = 0
    abserr = huge(abserr)
    nevals = 0
    if (limit < 1 .or. limit > MOST_INTERVALS) then
      call refuse("the limit on intervals must be from 1 to 1,000,000", status, reason)
      return
    end if
    own%on_line => f
    g = line_for_c(own)
    n = int(limit, c_size_t)
    quiet = begin_call()
    if (routine == CQUAD) then
      w = cquad_alloc_c(int(max(limit, FEWEST_FOR_CQUAD), c_size_t))
      code = cquad_c(g, x(1), x(2), epsabs, epsrel, w, result, abserr, nevals)
      call cquad_free_c(w)
    else
      w = quadpack_alloc_c(n)
      select case (routine)
      case (QAG)
        code = qag_c(g, x(1), x(2), epsabs, epsrel, n, key, w, result, abserr)
      case (QAGS)
        code = qags_c(g, x(1), x(2), epsabs, epsrel, n, w, result, abserr)
      case (QAGP)
        code = qagp_c(g, x, size(x, kind=c_size_t), epsabs, epsrel, n, w, result, abserr)
      case (QAGI)
        code = qagi_c(g, epsabs, epsrel, n, w, result, abserr)
      case (QAGIU)
        code = qagiu_c(g, x(1), epsabs, epsrel, n, w, result, abserr)
      case default
        code = qagil_c(g, x(1), epsabs, epsrel, n, w, result, abserr)
      end select
      call quadpack_free_c(w)
    end if
    call end_call(quiet, code, status, reason)
  end subroutine

  recursive subroutine gsl_adq_qag(f, a, b, epsabs, epsrel, limit, key, result, abserr, status, &
      reason)
    procedure(gsl_adq_function) :: f
    real(c_double), intent(in) :: a, b, epsabs, epsrel
    integer, intent(in) :: limit, key
    real(c_double), intent(out) :: result, abserr
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    integer(c_size_t) :: calls

    call integrate(QAG, f, [a, b], epsabs, epsrel, limit, key, result, abserr, calls, &
                   status, reason)
  end subroutine

  recursive subroutine gsl_adq_qags(f, a, b, epsabs, epsrel, limit, result, abserr, status, reason)
    procedure(gsl_adq_function) :: f
    real(c_double), intent(in) :: a, b, epsabs, epsrel
    integer, intent(in) :: limit
    real(c_double), intent(out) :: result, abserr
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    integer(c_size_t) :: calls

    call integrate(QAGS, f, [a, b], epsabs, epsrel, limit, 0, result, abserr, calls, &
                   status, reason)
  end subroutine

  recursive subroutine gsl_adq_qagp(f, pts, epsabs, epsrel, limit, result, abserr, status, reason)
    procedure(gsl_adq_function) :: f
    real(c_double), intent(in) :: pts(:), epsabs, epsrel
    integer, intent(in) :: limit
    real(c_double), intent(out) :: result, abserr
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    integer(c_size_t) :: calls

    call integrate(QAGP, f, pts, epsabs, epsrel, limit, 0, result, abserr, calls, &
                   status, reason)
  end subroutine

  recursive subroutine gsl_adq_qagi(f, epsabs, epsrel, limit, result, abserr, status, reason)
    procedure(gsl_adq_function) :: f
    real(c_double), intent(in) :: epsabs, epsrel
    integer, intent(in) :: limit
    real(c_double), intent(out) :: result, abserr
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    integer(c_size_t) :: calls

    call integrate(QAGI, f, [real(c_double) ::], epsabs, epsrel, limit, 0, result, abserr, calls, &
                   status, reason)
  end subroutine

  recursive subroutine gsl_adq_qagiu(f, a, epsabs, epsrel, limit, result, abserr, status, reason)
    procedure(gsl_adq_function) :: f
    real(c_double), intent(in) :: a, epsabs, epsrel
    integer, intent(in) :: limit
    real(c_double), intent(out) :: result, abserr
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    integer(c_size_t) :: calls

    call integrate(QAGIU, f, [a], epsabs, epsrel, limit, 0, result, abserr, calls, &
                   status, reason)
  end subroutine

  recursive subroutine gsl_adq_qagil(f, b, epsabs, epsrel, limit, result, abserr, status, reason)
    procedure(gsl_adq_function) :: f
    real(c_double), intent(in) :: b, epsabs, epsrel
    integer, intent(in) :: limit
    real(c_double), intent(out) :: result, abserr
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    integer(c_size_t) :: calls

    call integrate(QAGIL, f, [b], epsabs, epsrel, limit, 0, result, abserr, calls, &
                   status, reason)
  end subroutine

  recursive subroutine gsl_adq_cquad(f, a, b, epsabs, epsrel, limit, result, abserr, nevals, &
      status, reason)
    procedure(gsl_adq_function) :: f
    real(c_double), intent(in) :: a, b, epsabs, epsrel
    integer, intent(in) :: limit
    real(c_double), intent(out) :: result, abserr
    integer(c_size_t), intent(out), optional :: nevals
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    integer(c_size_t) :: calls

    call integrate(CQUAD, f, [a, b], epsabs, epsrel, limit, 0, result, abserr, calls, &
                   status, reason)
    if (present(nevals)) nevals = calls
  end subroutine
end module
