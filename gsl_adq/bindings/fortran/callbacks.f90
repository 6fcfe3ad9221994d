! The user's procedures, and the C functions that call them.
module gsl_adq_callbacks
  use gsl_adq_c
  implicit none
  private
  public :: gsl_adq_function, gsl_adq_point_function, gsl_adq_function_set, gsl_adq_limits, &
    gsl_adq_report, gsl_adq_solid_function, batch_for_c, line_for_c, limits_for_c, solid_for_c, &
    report_for_c, reduce_for_c, level_sets_of, hold_rule, handle_of

  type, public :: gsl_adq_batch
    real(c_double), pointer, contiguous :: x(:, :) => null() ! (n, dim)
    real(c_double), pointer, contiguous :: normal(:, :) => null() ! likewise, on a surface
    logical, allocatable :: active(:) ! which functions are wanted
    integer :: element = 0 ! from 1
    integer :: status = 0 ! set it to stop the run
    logical, allocatable :: below(:) ! for each level set, if the sides are known
  end type

  ! Extend it with the data that the functions need.
  type, abstract, public :: gsl_adq_batch_function
  contains
    procedure(evaluate_batch), deferred :: evaluate
  end type

  ! Extend it with the data that a combination of level sets needs.
  type, abstract, public :: gsl_adq_solid
  contains
    procedure(solid_holds), deferred :: holds
  end type

  type, bind(c), public :: gsl_adq_progress
    integer(c_size_t) :: neval, cells, elements_done, elements
    real(c_double) :: error_ratio
  end type

  integer, parameter, public :: GSL_ADQ_SUM = 0, GSL_ADQ_MAX = 1

  ! Extend it with a communicator.
  type, abstract, public :: gsl_adq_team
  contains
    procedure(reduce_values), deferred :: reduce
  end type

  abstract interface
    real(c_double) function gsl_adq_function(x)
      import
      real(c_double), intent(in) :: x
    end function
    real(c_double) function gsl_adq_point_function(x)
      import
      real(c_double), intent(in) :: x(:)
    end function
    subroutine gsl_adq_function_set(x, values)
      import
      real(c_double), intent(in) :: x(:)
      real(c_double), intent(out) :: values(:)
    end subroutine
    ! X holds the coordinates before the axis that is asked for.
    subroutine gsl_adq_limits(x, lower, upper)
      import
      real(c_double), intent(in) :: x(:)
      real(c_double), intent(out) :: lower, upper
    end subroutine
    ! Whether a point is in the solid, given whether it is below each level set.
    logical function gsl_adq_solid_function(below)
      logical, intent(in) :: below(:)
    end function
    logical function solid_holds(solid, below)
      import
      class(gsl_adq_solid), intent(in) :: solid
      logical, intent(in) :: below(:)
    end function
    integer function gsl_adq_report(progress)
      import
      type(gsl_adq_progress), intent(in) :: progress
    end function
    subroutine evaluate_batch(f, batch, values)
      import
      class(gsl_adq_batch_function), intent(in) :: f
      type(gsl_adq_batch), intent(inout) :: batch
      real(c_double), intent(out) :: values(:, :) ! (n, nf)
    end subroutine
    integer function reduce_values(team, values, how)
      import
      class(gsl_adq_team), intent(in) :: team
      real(c_double), intent(inout) :: values(:)
      integer, intent(in) :: how
    end function
  end interface

  ! Whichever of the procedures is set, as a batch function.
  type, extends(gsl_adq_batch_function), public :: pointwise
    procedure(gsl_adq_function), pointer, nopass :: on_line => null()
    procedure(gsl_adq_point_function), pointer, nopass :: at_point => null()
    procedure(gsl_adq_function_set), pointer, nopass :: set => null()
  contains
    procedure :: evaluate => evaluate_pointwise
  end type

  type, extends(gsl_adq_solid), public :: plain_solid
    procedure(gsl_adq_solid_function), pointer, nopass :: f => null()
  contains
    procedure :: holds => plain_solid_holds
  end type

  ! What a C callback's params points to.
  type, public :: closure
    class(gsl_adq_batch_function), pointer :: f => null()
    integer :: dim = 0, nf = 0
    procedure(gsl_adq_function), pointer, nopass :: on_line => null()
    procedure(gsl_adq_limits), pointer, nopass :: limits => null()
    procedure(gsl_adq_report), pointer, nopass :: report => null()
    class(gsl_adq_team), pointer :: team => null()
    type(closure), pointer :: next => null()
    ! What follows is here because the handles' sizes are compiled into programs.
    integer :: level_sets = 0 ! the length of C's BELOW
    class(gsl_adq_solid), pointer :: solid => null()
    integer(c_size_t) :: vertices = 0 ! of all of a domain's elements
    integer :: corners = 0 ! of each of them, or 0 if they differ
    logical :: has_region = .false.
    type(c_ptr) :: rule = c_null_ptr
  end type

contains

  ! Here and in HANDLE_OF, a null pointer counts as absent.
  pure integer function level_sets_of(own)
    type(closure), intent(in), optional :: own

    level_sets_of = 0
    if (present(own)) level_sets_of = own%level_sets
  end function

  ! OWN is null if RULE is.
  subroutine hold_rule(own, rule, level_sets)
    type(closure), pointer, intent(out) :: own
    type(c_ptr), intent(in) :: rule
    integer, intent(in) :: level_sets

    own => null()
    if (.not. c_associated(rule)) return
    allocate (own)
    own%rule = rule
    own%level_sets = level_sets
  end subroutine

  pure type(c_ptr) function handle_of(own)
    type(closure), intent(in), optional :: own

    handle_of = c_null_ptr
    if (present(own)) handle_of = own%rule
  end function

  recursive logical function plain_solid_holds(solid, below)
    class(plain_solid), intent(in) :: solid
    logical, intent(in) :: below(:)

    plain_solid_holds = solid%f(below)
  end function

  recursive subroutine evaluate_pointwise(f, batch, values)
    class(pointwise), intent(in) :: f
    type(gsl_adq_batch), intent(inout) :: batch
    real(c_double), intent(out) :: values(:, :)
    real(c_double) :: x(size(batch%x, 2))
    integer :: i

    do i = 1, size(values, 1)
      x = batch%x(i, :)
      if (associated(f%set)) then
        call f%set(x, values(i, :))
      else if (associated(f%at_point)) then
        values(i, 1) = f%at_point(x)
      else
        values(i, 1) = f%on_line(x(1))
      end if
    end do
  end subroutine

  recursive integer(c_int) function call_batch(in, values, params) bind(c, name="")
    type(batch_c), intent(in) :: in
    type(c_ptr), value :: values, params
    type(closure), pointer :: own
    type(gsl_adq_batch) :: batch
    integer(c_signed_char), pointer :: active(:), below(:)
    real(c_double), pointer :: table(:, :)
    integer(c_int) :: was_quiet

    call c_f_pointer(params, own)
    call c_f_pointer(in%x, batch%x, [int(in%n), own%dim])
    if (c_associated(in%normal)) call c_f_pointer(in%normal, batch%normal, shape(batch%x))
    call c_f_pointer(in%active, active, [own%nf])
    call c_f_pointer(values, table, [int(in%n), own%nf])
    batch%active = active /= 0
    if (own%level_sets > 0) then
      if (c_associated(in%below)) then
        call c_f_pointer(in%below, below, [own%level_sets])
        batch%below = below /= 0
      end if
    end if
    batch%element = int(in%element) + 1
    ! C code that the function calls expects GSL's handler.
    was_quiet = set_quiet_c(0_c_int)
    call own%f%evaluate(batch, table)
    was_quiet = set_quiet_c(was_quiet)
    call_batch = batch%status
  end function

  recursive real(c_double) function call_line(x, params) bind(c, name="")
    real(c_double), value :: x
    type(c_ptr), value :: params
    type(closure), pointer :: own
    integer(c_int) :: was_quiet

    call c_f_pointer(params, own)
    was_quiet = set_quiet_c(0_c_int)
    call_line = own%on_line(x)
    was_quiet = set_quiet_c(was_quiet)
  end function

  recursive integer(c_int) function call_limits(k, x, lower, upper, params) bind(c, name="")
    integer(c_size_t), value :: k
    real(c_double), intent(in) :: x(*)
    real(c_double), intent(out) :: lower, upper
    type(c_ptr), value :: params
    type(closure), pointer :: own

    call c_f_pointer(params, own)
    call own%limits(x(1:k), lower, upper)
    call_limits = 0
  end function

  recursive integer(c_int) function call_solid(below, params) bind(c, name="")
    integer(c_signed_char), intent(in) :: below(*)
    type(c_ptr), value :: params
    type(closure), pointer :: own
    integer(c_int) :: was_quiet

    call c_f_pointer(params, own)
    was_quiet = set_quiet_c(0_c_int)
    call_solid = merge(1, 0, own%solid%holds(below(1:own%level_sets) /= 0))
    was_quiet = set_quiet_c(was_quiet)
  end function

  recursive integer(c_int) function call_report(progress, params) bind(c, name="")
    type(gsl_adq_progress), intent(in) :: progress
    type(c_ptr), value :: params
    type(closure), pointer :: own

    call c_f_pointer(params, own)
    call_report = own%report(progress)
  end function

  recursive integer(c_int) function call_reduce(values, n, how, params) bind(c, name="")
    integer(c_size_t), value :: n
    real(c_double), intent(inout) :: values(n)
    integer(c_int), value :: how
    type(c_ptr), value :: params
    type(closure), pointer :: own

    call c_f_pointer(params, own)
    call_reduce = own%team%reduce(values, how)
  end function

  type(batch_function_c) function batch_for_c(own)
    type(closure), intent(in), target :: own

    batch_for_c = batch_function_c(c_funloc(call_batch), int(own%dim, c_size_t), &
                                   int(own%nf, c_size_t), c_loc(own))
  end function

  type(function_c) function line_for_c(own)
    type(closure), intent(in), target :: own

    line_for_c = function_c(c_funloc(call_line), c_loc(own))
  end function

  type(function_c) function limits_for_c(own)
    type(closure), intent(in), target :: own

    limits_for_c = function_c(c_funloc(call_limits), c_loc(own))
  end function

  type(function_c) function solid_for_c(own)
    type(closure), intent(in), target :: own

    solid_for_c = function_c(c_funloc(call_solid), c_loc(own))
  end function

  type(c_funptr) function report_for_c()
    report_for_c = c_funloc(call_report)
  end function

  type(c_funptr) function reduce_for_c()
    reduce_for_c = c_funloc(call_reduce)
  end function
end module
