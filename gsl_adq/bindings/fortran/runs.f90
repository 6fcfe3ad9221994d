! Runs.  The size of RESULT is the number of functions.
module gsl_adq_runs
  use gsl_adq_c
  use gsl_adq_callbacks
  use gsl_adq_domains
  use gsl_adq_errors
  use gsl_adq_workspaces
  implicit none
  private
  public :: gsl_adq_run, gsl_adq_run_box, gsl_adq_run_domain, gsl_adq_run_batch, &
    gsl_adq_element_result, gsl_adq_run_team, gsl_adq_share_out, gsl_adq_run_shared

  interface gsl_adq_run_box
    module procedure run_box_one, run_box_set
  end interface

  interface gsl_adq_run_domain
    module procedure run_domain_one, run_domain_set
  end interface

contains

  ! TEAM is absent in a run of one process.
  recursive subroutine run(f, domain, epsabs, epsrel, w, result, abserr, status, reason, team)
    class(gsl_adq_batch_function), intent(in), target :: f
    type(gsl_adq_domain), intent(in) :: domain
    real(c_double), intent(in) :: epsabs, epsrel
    type(gsl_adq_workspace), intent(inout) :: w
    real(c_double), intent(out) :: result(:)
    real(c_double), intent(out), optional :: abserr(:)
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    type(team_c), intent(in), optional :: team
    type(closure), target :: own
    real(c_double) :: errors(size(result))
    integer(c_int) :: quiet, code

    own%f => f
    own%dim = domain%dim
    own%level_sets = level_sets_of(domain%kept)
    own%nf = size(result)
    ! C refuses a run of no functions, and tells the rest of a team.
    if (present(abserr)) own%nf = merge(size(result), 0, size(abserr) == size(result))
    result = 0
    errors = huge(errors)
    quiet = begin_call()
    if (present(team)) then
      code = run_team_c(batch_for_c(own), domain%handle, epsabs, epsrel, w%handle, team, result, &
                        errors)
    else
      code = run_batch_c(batch_for_c(own), domain%handle, epsabs, epsrel, w%handle, result, errors)
    end if
    if (associated(w%own)) then
      w%own%nf = own%nf
      w%own%level_sets = own%level_sets
    end if
    if (own%nf == size(result)) then
      if (present(abserr)) abserr = errors
      call end_call(quiet, code, status, reason)
    else
      call end_call(quiet, GSL_SUCCESS)
      call refuse("abserr and result differ in size", status, reason)
    end if
  end subroutine

  recursive subroutine gsl_adq_run_batch(f, domain, epsabs, epsrel, w, result, abserr, status, &
      reason)
    class(gsl_adq_batch_function), intent(in), target :: f
    type(gsl_adq_domain), intent(in) :: domain
    real(c_double), intent(in) :: epsabs, epsrel
    type(gsl_adq_workspace), intent(inout) :: w
    real(c_double), intent(out) :: result(:)
    real(c_double), intent(out), optional :: abserr(:)
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason

    call run(f, domain, epsabs, epsrel, w, result, abserr, status, reason)
  end subroutine

  recursive subroutine run_domain_set(f, domain, epsabs, epsrel, w, result, abserr, status, reason)
    procedure(gsl_adq_function_set) :: f
    type(gsl_adq_domain), intent(in) :: domain
    real(c_double), intent(in) :: epsabs, epsrel
    type(gsl_adq_workspace), intent(inout) :: w
    real(c_double), intent(out) :: result(:)
    real(c_double), intent(out), optional :: abserr(:)
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    type(pointwise) :: each

    each%set => f
    call run(each, domain, epsabs, epsrel, w, result, abserr, status, reason)
  end subroutine

  recursive subroutine run_domain_one(f, domain, epsabs, epsrel, w, result, abserr, status, reason)
    procedure(gsl_adq_point_function) :: f
    type(gsl_adq_domain), intent(in) :: domain
    real(c_double), intent(in) :: epsabs, epsrel
    type(gsl_adq_workspace), intent(inout) :: w
    real(c_double), intent(out) :: result
    real(c_double), intent(out), optional :: abserr
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    type(pointwise) :: each
    real(c_double) :: results(1), errors(1)

    each%at_point => f
    call run(each, domain, epsabs, epsrel, w, results, errors, status, reason)
    result = results(1)
    if (present(abserr)) abserr = errors(1)
  end subroutine

  recursive subroutine run_on_box(f, xl, xu, epsabs, epsrel, w, result, abserr, status, reason)
    type(pointwise), intent(in) :: f
    real(c_double), intent(in) :: xl(:), xu(:)
    real(c_double), intent(in) :: epsabs, epsrel
    type(gsl_adq_workspace), intent(inout) :: w
    real(c_double), intent(out) :: result(:)
    real(c_double), intent(out), optional :: abserr(:)
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    type(gsl_adq_domain) :: box
    integer :: code
    character(LONGEST_REASON) :: cause

    result = 0
    if (present(abserr)) abserr = huge(abserr)
    call gsl_adq_domain_alloc(box, size(xl), code, cause)
    if (code == GSL_SUCCESS) call gsl_adq_domain_add_box(box, xl, xu, code, cause)
    if (code == GSL_SUCCESS) call run(f, box, epsabs, epsrel, w, result, abserr, code, cause)
    call gsl_adq_domain_free(box)
    call conclude(code, cause, status, reason)
  end subroutine

  recursive subroutine run_box_set(f, xl, xu, epsabs, epsrel, w, result, abserr, status, reason)
    procedure(gsl_adq_function_set) :: f
    real(c_double), intent(in) :: xl(:), xu(:)
    real(c_double), intent(in) :: epsabs, epsrel
    type(gsl_adq_workspace), intent(inout) :: w
    real(c_double), intent(out) :: result(:)
    real(c_double), intent(out), optional :: abserr(:)
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    type(pointwise) :: each

    each%set => f
    call run_on_box(each, xl, xu, epsabs, epsrel, w, result, abserr, status, reason)
  end subroutine

  recursive subroutine run_box_one(f, xl, xu, epsabs, epsrel, w, result, abserr, status, reason)
    procedure(gsl_adq_point_function) :: f
    real(c_double), intent(in) :: xl(:), xu(:)
    real(c_double), intent(in) :: epsabs, epsrel
    type(gsl_adq_workspace), intent(inout) :: w
    real(c_double), intent(out) :: result
    real(c_double), intent(out), optional :: abserr
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    type(pointwise) :: each
    real(c_double) :: results(1), errors(1)

    each%at_point => f
    call run_on_box(each, xl, xu, epsabs, epsrel, w, results, errors, status, reason)
    result = results(1)
    if (present(abserr)) abserr = errors(1)
  end subroutine

  recursive subroutine gsl_adq_run(f, a, b, epsabs, epsrel, w, result, abserr, status, reason)
    procedure(gsl_adq_function) :: f
    real(c_double), intent(in) :: a, b
    real(c_double), intent(in) :: epsabs, epsrel
    type(gsl_adq_workspace), intent(inout) :: w
    real(c_double), intent(out) :: result
    real(c_double), intent(out), optional :: abserr
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    type(pointwise) :: each
    real(c_double) :: results(1), errors(1)

    each%on_line => f
    call run_on_box(each, [a], [b], epsabs, epsrel, w, results, errors, status, reason)
    result = results(1)
    if (present(abserr)) abserr = errors(1)
  end subroutine

  ! STATUS is that element's own.
  subroutine gsl_adq_element_result(w, element, result, abserr, status, reason)
    type(gsl_adq_workspace), intent(in) :: w
    integer, intent(in) :: element
    real(c_double), intent(out) :: result(:)
    real(c_double), intent(out), optional :: abserr(:)
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    real(c_double) :: errors(size(result))
    integer(c_int) :: quiet, code
    logical :: fits

    result = 0
    fits = associated(w%own)
    if (fits) fits = size(result) == w%own%nf
    if (present(abserr)) fits = fits .and. size(abserr) == size(result)
    if (.not. fits) then
      call refuse("result and abserr need an entry for each function of the last run", status, &
                  reason)
      return
    end if
    errors = huge(errors)
    quiet = begin_call()
    code = element_result_c(w%handle, int(element - 1, c_size_t), result, errors)
    if (present(abserr)) abserr = errors
    if (code == GSL_SUCCESS .or. code == GSL_EINVAL) then
      call end_call(quiet, code, status, reason)
    else
      call end_call(quiet, GSL_SUCCESS)
      call conclude(code, "the element has not met its tolerance", status, reason)
    end if
  end subroutine

  ! If OWNED is given, all have the same domain, and it marks this process's elements.
  recursive subroutine gsl_adq_run_team(f, domain, epsabs, epsrel, w, team, result, abserr, &
      status, reason, owned)
    class(gsl_adq_batch_function), intent(in), target :: f
    type(gsl_adq_domain), intent(in) :: domain
    real(c_double), intent(in) :: epsabs, epsrel
    type(gsl_adq_workspace), intent(inout) :: w
    class(gsl_adq_team), intent(in), target :: team
    real(c_double), intent(out) :: result(:)
    real(c_double), intent(out), optional :: abserr(:)
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    logical, intent(in), optional :: owned(:)
    integer(c_signed_char), allocatable, target :: marks(:)
    type(closure), target :: own
    type(team_c) :: for_c

    own%team => team
    for_c = team_c(reduce_for_c(), c_loc(own), c_null_ptr)
    if (present(owned)) then
      if (size(owned) /= gsl_adq_domain_size(domain)) then
        result = 0
        call refuse("owned needs an entry for each element", status, reason)
        return
      end if
      marks = int([merge(1, 0, owned), 0], c_signed_char)
      for_c%owned = c_loc(marks)
    end if
    call run(f, domain, epsabs, epsrel, w, result, abserr, status, reason, for_c)
  end subroutine

  ! Processes count from 0, as ranks do.
  recursive subroutine gsl_adq_share_out(f, nf, domain, epsabs, epsrel, w, team, process, &
      processes, owner, status, reason)
    class(gsl_adq_batch_function), intent(in), target :: f
    integer, intent(in) :: nf
    type(gsl_adq_domain), intent(in) :: domain
    real(c_double), intent(in) :: epsabs, epsrel
    type(gsl_adq_workspace), intent(inout) :: w
    class(gsl_adq_team), intent(in), target :: team
    integer, intent(in) :: process, processes
    integer, allocatable, intent(out) :: owner(:)
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    type(closure), target :: own
    integer(c_int) :: quiet, code

    own%f => f
    own%dim = domain%dim
    own%level_sets = level_sets_of(domain%kept)
    own%nf = nf
    own%team => team
    allocate (owner(gsl_adq_domain_size(domain)), source=0)
    quiet = begin_call()
    code = share_out_c(batch_for_c(own), domain%handle, epsabs, epsrel, w%handle, &
                       team_c(reduce_for_c(), c_loc(own), c_null_ptr), process, processes, owner)
    call end_call(quiet, code, status, reason)
  end subroutine

  recursive subroutine gsl_adq_run_shared(f, domain, epsabs, epsrel, w, team, process, &
      processes, owner, result, abserr, status, reason)
    class(gsl_adq_batch_function), intent(in), target :: f
    type(gsl_adq_domain), intent(in) :: domain
    real(c_double), intent(in) :: epsabs, epsrel
    type(gsl_adq_workspace), intent(inout) :: w
    class(gsl_adq_team), intent(in), target :: team
    integer, intent(in) :: process, processes
    integer, allocatable, intent(out) :: owner(:)
    real(c_double), intent(out) :: result(:)
    real(c_double), intent(out), optional :: abserr(:)
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    integer :: code
    character(LONGEST_REASON) :: cause

    result = 0
    call gsl_adq_share_out(f, size(result), domain, epsabs, epsrel, w, team, process, processes, &
                           owner, code, cause)
    if (code == GSL_SUCCESS) call gsl_adq_run_team(f, domain, epsabs, epsrel, w, team, result, &
                                                   abserr, code, cause, owner == process)
    call conclude(code, cause, status, reason)
  end subroutine
end module
