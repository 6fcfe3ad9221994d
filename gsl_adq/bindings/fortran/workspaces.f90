! Workspaces and their settings.
module gsl_adq_workspaces
  use gsl_adq_c
  use gsl_adq_callbacks
  use gsl_adq_errors
  implicit none
  private
  public :: gsl_adq_workspace_alloc, gsl_adq_workspace_free, gsl_adq_workspace_size, &
    gsl_adq_workspace_neval, gsl_adq_set_method, gsl_adq_set_orders, gsl_adq_set_threads, &
    gsl_adq_set_max_evals, gsl_adq_set_scope, gsl_adq_set_degree, gsl_adq_set_progress, &
    gsl_adq_set_shortcuts, gsl_adq_set_resolution

  ! The components are private to the binding.
  type, public :: gsl_adq_workspace
    type(c_ptr) :: handle = c_null_ptr
    type(closure), pointer :: own => null() ! the report, and the last run's counts
  end type

  integer, parameter, public :: GSL_ADQ_HP = 1, GSL_ADQ_CROSS = 2, GSL_ADQ_OCTREE = 3
  integer, parameter, public :: GSL_ADQ_WHOLE_DOMAIN = 0, GSL_ADQ_EACH_ELEMENT = 1
  integer, parameter, public :: GSL_ADQ_FIND_POINTS = 1, GSL_ADQ_FIND_BREAKS = 2, &
    GSL_ADQ_FOLLOW_FRONTS = 4

  interface gsl_adq_set_max_evals
    module procedure set_max_evals, set_many_max_evals
  end interface

contains

  subroutine gsl_adq_workspace_alloc(w, limit, status, reason)
    type(gsl_adq_workspace), intent(out) :: w
    integer, intent(in) :: limit
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    integer(c_int) :: quiet

    quiet = begin_call()
    w%handle = workspace_alloc_c(int(max(limit, 0), c_size_t))
    if (c_associated(w%handle)) allocate (w%own)
    call end_alloc(quiet, w%handle, status, reason)
  end subroutine

  subroutine gsl_adq_workspace_free(w)
    type(gsl_adq_workspace), intent(inout) :: w

    call workspace_free_c(w%handle)
    if (associated(w%own)) deallocate (w%own)
    w%handle = c_null_ptr
  end subroutine

  type(workspace_c) function counts(w)
    type(gsl_adq_workspace), intent(in) :: w
    type(workspace_c), pointer :: shared

    counts = workspace_c(0, 0, 0, c_null_ptr)
    if (.not. c_associated(w%handle)) return
    call c_f_pointer(w%handle, shared)
    counts = shared
  end function

  ! The cells at the end of the last run.
  integer(c_size_t) function gsl_adq_workspace_size(w)
    type(gsl_adq_workspace), intent(in) :: w
    type(workspace_c) :: now

    now = counts(w)
    gsl_adq_workspace_size = now%size
  end function

  ! The points that the last run sampled.
  integer(c_size_t) function gsl_adq_workspace_neval(w)
    type(gsl_adq_workspace), intent(in) :: w
    type(workspace_c) :: now

    now = counts(w)
    gsl_adq_workspace_neval = now%neval
  end function

  subroutine gsl_adq_set_method(w, method, status, reason)
    type(gsl_adq_workspace), intent(inout) :: w
    integer, intent(in) :: method
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    integer(c_int) :: quiet

    quiet = begin_call()
    call end_call(quiet, set_method_c(w%handle, method_c(method)), status, reason)
  end subroutine

  subroutine gsl_adq_set_orders(w, low, high, status, reason)
    type(gsl_adq_workspace), intent(inout) :: w
    integer, intent(in) :: low, high
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    integer(c_int) :: quiet

    quiet = begin_call()
    call end_call(quiet, set_orders_c(w%handle, int(low, c_size_t), int(high, c_size_t)), &
                  status, reason)
  end subroutine

  subroutine set_count(setter, w, n, status, reason)
    procedure(set_size) :: setter
    type(gsl_adq_workspace), intent(inout) :: w
    integer(c_int64_t), intent(in) :: n
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    integer(c_int) :: quiet

    if (n < 0) then
      call refuse("the setting is negative", status, reason)
    else
      quiet = begin_call()
      call end_call(quiet, setter(w%handle, int(n, c_size_t)), status, reason)
    end if
  end subroutine

  subroutine gsl_adq_set_threads(w, n, status, reason)
    type(gsl_adq_workspace), intent(inout) :: w
    integer, intent(in) :: n
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason

    call set_count(set_threads_c, w, int(n, c_int64_t), status, reason)
  end subroutine

  subroutine gsl_adq_set_degree(w, degree, status, reason)
    type(gsl_adq_workspace), intent(inout) :: w
    integer, intent(in) :: degree
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason

    call set_count(set_degree_c, w, int(degree, c_int64_t), status, reason)
  end subroutine

  subroutine gsl_adq_set_resolution(w, fraction, status, reason)
    type(gsl_adq_workspace), intent(inout) :: w
    real(c_double), intent(in) :: fraction
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    integer(c_int) :: quiet

    quiet = begin_call()
    call end_call(quiet, set_resolution_c(w%handle, fraction), status, reason)
  end subroutine

  subroutine gsl_adq_set_shortcuts(w, shortcuts, status, reason)
    type(gsl_adq_workspace), intent(inout) :: w
    integer, intent(in) :: shortcuts
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    integer(c_int) :: quiet

    quiet = begin_call()
    call end_call(quiet, set_shortcuts_c(w%handle, int(shortcuts, c_int)), status, reason)
  end subroutine

  subroutine set_max_evals(w, n, status, reason)
    type(gsl_adq_workspace), intent(inout) :: w
    integer(c_int32_t), intent(in) :: n
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason

    call set_count(set_max_evals_c, w, int(n, c_int64_t), status, reason)
  end subroutine

  subroutine set_many_max_evals(w, n, status, reason)
    type(gsl_adq_workspace), intent(inout) :: w
    integer(c_int64_t), intent(in) :: n
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason

    call set_count(set_max_evals_c, w, n, status, reason)
  end subroutine

  subroutine gsl_adq_set_scope(w, scope, status, reason)
    type(gsl_adq_workspace), intent(inout) :: w
    integer, intent(in) :: scope
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    integer(c_int) :: quiet

    quiet = begin_call()
    call end_call(quiet, set_scope_c(w%handle, scope), status, reason)
  end subroutine

  ! Without REPORT, there is none.
  subroutine gsl_adq_set_progress(w, report, status, reason)
    type(gsl_adq_workspace), intent(inout) :: w
    procedure(gsl_adq_report), optional :: report
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    integer(c_int) :: quiet, code

    quiet = begin_call()
    if (present(report) .and. associated(w%own)) then
      w%own%report => report
      code = set_progress_c(w%handle, report_for_c(), c_loc(w%own))
    else
      code = set_progress_c(w%handle, c_null_funptr, c_null_ptr)
    end if
    call end_call(quiet, code, status, reason)
  end subroutine
end module
