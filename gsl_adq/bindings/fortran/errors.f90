! An error goes to the caller's STATUS and REASON, and without STATUS stops the program.
module gsl_adq_errors
  use, intrinsic :: iso_fortran_env, only: error_unit
  use gsl_adq_c
  implicit none
  private
  public :: begin_call, end_call, end_alloc, conclude, refuse

  integer, parameter, public :: GSL_SUCCESS = 0, GSL_EINVAL = 4, GSL_EFAILED = 5, GSL_ENOMEM = 8, &
    GSL_EBADFUNC = 9, GSL_EMAXITER = 11, GSL_EBADTOL = 13, GSL_ELOSS = 17, GSL_EROUND = 18, &
    GSL_ESING = 21, GSL_EDIVERGE = 22, GSL_EUNSUP = 23, GSL_EOF = 32

  integer, parameter, public :: LONGEST_REASON = 256

contains

  ! Keeps errors from GSL's handler.  END_CALL takes what it returns.
  integer(c_int) function begin_call() result(was_quiet)
    was_quiet = set_quiet_c(1_c_int)
  end function

  subroutine conclude(code, cause, status, reason)
    integer, intent(in) :: code
    character(*), intent(in) :: cause
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason

    if (present(reason)) reason = cause
    if (present(status)) then
      status = code
    else if (code /= GSL_SUCCESS) then
      write (error_unit, "(2a)") "gsl_adq: ", trim(cause)
      flush (error_unit)
      error stop 1
    end if
  end subroutine

  subroutine refuse(cause, status, reason)
    character(*), intent(in) :: cause
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason

    call conclude(GSL_EINVAL, cause, status, reason)
  end subroutine

  function last_reason() result(cause)
    character(LONGEST_REASON) :: cause
    character(kind=c_char), pointer :: letters(:)
    type(c_ptr) :: text
    integer :: i

    cause = "a callback stopped the call"
    text = last_reason_c()
    if (.not. c_associated(text)) return
    call c_f_pointer(text, letters, [strlen_c(text)])
    cause = ""
    do i = 1, min(size(letters), len(cause))
      cause(i:i) = letters(i)
    end do
  end function

  subroutine end_call(was_quiet, code, status, reason)
    integer(c_int), intent(in) :: was_quiet, code
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    integer(c_int) :: ignored

    ignored = set_quiet_c(was_quiet)
    if (code == GSL_SUCCESS) then
      call conclude(GSL_SUCCESS, "", status, reason)
    else
      call conclude(code, last_reason(), status, reason)
    end if
  end subroutine

  ! C gives no code with a null pointer.
  subroutine end_alloc(was_quiet, made, status, reason)
    integer(c_int), intent(in) :: was_quiet
    type(c_ptr), intent(in) :: made
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    integer(c_int) :: code

    code = GSL_SUCCESS
    if (.not. c_associated(made)) &
      code = merge(GSL_ENOMEM, GSL_EINVAL, index(last_reason(), "out of memory") > 0)
    call end_call(was_quiet, code, status, reason)
  end subroutine
end module
