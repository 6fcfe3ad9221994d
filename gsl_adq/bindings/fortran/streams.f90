! Files of rules and traces.  A Fortran unit is no C stream, so they are opened here.
module gsl_adq_streams
  use gsl_adq_c
  use gsl_adq_callbacks, only: handle_of, hold_rule
  use gsl_adq_errors
  use gsl_adq_rules
  use gsl_adq_workspaces
  implicit none
  private
  public :: gsl_adq_stream_open, gsl_adq_stream_close, gsl_adq_rule_fwrite, gsl_adq_rule_read, &
    gsl_adq_rule_write_csv, gsl_adq_rule_write_vtk, gsl_adq_set_trace

  type, public :: gsl_adq_stream
    private
    type(c_ptr) :: handle = c_null_ptr
  end type

contains

  ! MODE is "r" to read, "w" to write or "a" to append.
  subroutine gsl_adq_stream_open(stream, path, mode, status, reason)
    type(gsl_adq_stream), intent(out) :: stream
    character(*), intent(in) :: path, mode
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason

    if (all(mode /= ["r", "w", "a"])) then
      call refuse("the mode must be r, w or a", status, reason)
      return
    end if
    stream%handle = fopen_c(trim(path)//c_null_char, trim(mode)//"b"//c_null_char)
    if (c_associated(stream%handle)) then
      call conclude(GSL_SUCCESS, "", status, reason)
    else
      call conclude(GSL_EFAILED, "cannot open "//trim(path), status, reason)
    end if
  end subroutine

  subroutine gsl_adq_stream_close(stream, status, reason)
    type(gsl_adq_stream), intent(inout) :: stream
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    integer(c_int) :: code

    code = 0
    if (c_associated(stream%handle)) code = fclose_c(stream%handle)
    stream%handle = c_null_ptr
    if (code == 0) then
      call conclude(GSL_SUCCESS, "", status, reason)
    else
      call conclude(GSL_EFAILED, "the stream could not be closed", status, reason)
    end if
  end subroutine

  ! With no STREAM the trace ends, as it must before its stream is closed.
  subroutine gsl_adq_set_trace(w, stream, status, reason)
    type(gsl_adq_workspace), intent(inout) :: w
    type(gsl_adq_stream), intent(in), optional :: stream
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    type(c_ptr) :: handle
    integer(c_int) :: quiet

    handle = c_null_ptr
    if (present(stream)) handle = stream%handle
    quiet = begin_call()
    call end_call(quiet, set_trace_c(w%handle, handle), status, reason)
  end subroutine

  subroutine gsl_adq_rule_fwrite(stream, rule, status, reason)
    type(gsl_adq_stream), intent(inout) :: stream
    type(gsl_adq_rule), intent(in) :: rule
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    integer(c_int) :: quiet

    quiet = begin_call()
    call end_call(quiet, rule_fwrite_c(stream%handle, handle_of(rule%own)), status, reason)
  end subroutine

  subroutine gsl_adq_rule_write_csv(stream, rule, status, reason)
    type(gsl_adq_stream), intent(inout) :: stream
    type(gsl_adq_rule), intent(in) :: rule
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    integer(c_int) :: quiet

    quiet = begin_call()
    call end_call(quiet, rule_write_csv_c(stream%handle, handle_of(rule%own)), status, reason)
  end subroutine

  subroutine gsl_adq_rule_write_vtk(stream, rule, status, reason)
    type(gsl_adq_stream), intent(inout) :: stream
    type(gsl_adq_rule), intent(in) :: rule
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    integer(c_int) :: quiet

    quiet = begin_call()
    call end_call(quiet, rule_write_vtk_c(stream%handle, handle_of(rule%own)), status, reason)
  end subroutine

  subroutine gsl_adq_rule_read(stream, rule, status, reason)
    type(gsl_adq_stream), intent(inout) :: stream
    type(gsl_adq_rule), intent(out) :: rule
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    type(c_ptr) :: handle
    integer(c_int) :: quiet, code

    quiet = begin_call()
    code = rule_read_c(stream%handle, handle)
    call hold_rule(rule%own, handle, 0)
    if (code == GSL_EOF) then
      call end_call(quiet, GSL_SUCCESS)
      call conclude(GSL_EOF, "the stream holds no further rule", status, reason)
    else
      call end_call(quiet, code, status, reason)
    end if
  end subroutine
end module
