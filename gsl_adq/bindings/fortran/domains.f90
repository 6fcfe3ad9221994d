! Domains: elements, known points, level sets and solids.
module gsl_adq_domains
  use gsl_adq_c
  use gsl_adq_callbacks
  use gsl_adq_errors
  implicit none
  private
  public :: gsl_adq_domain_alloc, gsl_adq_domain_free, gsl_adq_domain_clear, gsl_adq_domain_size, &
    gsl_adq_domain_add_box, gsl_adq_domain_add_parallelepiped, gsl_adq_domain_add_simplex, &
    gsl_adq_domain_add_multilinear, gsl_adq_domain_add_region, gsl_adq_domain_add_point, &
    gsl_adq_domain_add_level_set, gsl_adq_domain_add_level_set_batch, &
    gsl_adq_domain_add_level_set_nodal, gsl_adq_domain_set_solid

  ! The components are private to the binding.
  type, public :: gsl_adq_domain
    type(c_ptr) :: handle = c_null_ptr
    integer :: dim = 0
    type(closure), pointer :: kept => null() ! has the counts and the solid, and heads a list
                                             ! of what else C points to
  end type

  integer, parameter, public :: GSL_ADQ_BELOW = 0, GSL_ADQ_ABOVE = 1, GSL_ADQ_ACROSS = 2, &
    GSL_ADQ_ON = 3

  interface gsl_adq_domain_add_level_set_nodal
    module procedure add_nodal_list, add_nodal_columns
  end interface

  interface gsl_adq_domain_set_solid
    module procedure set_solid_object, set_solid_function, remove_solid
  end interface

contains

  subroutine gsl_adq_domain_alloc(domain, dim, status, reason)
    type(gsl_adq_domain), intent(out) :: domain
    integer, intent(in) :: dim
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    integer(c_int) :: quiet

    quiet = begin_call()
    domain%handle = domain_alloc_c(int(dim, c_size_t))
    if (c_associated(domain%handle)) then
      domain%dim = dim
      allocate (domain%kept)
    end if
    call end_alloc(quiet, domain%handle, status, reason)
  end subroutine

  subroutine gsl_adq_domain_clear(domain)
    type(gsl_adq_domain), intent(inout) :: domain
    type(closure), pointer :: first

    if (.not. c_associated(domain%handle)) return
    call domain_clear_c(domain%handle)
    do while (associated(domain%kept%next))
      first => domain%kept%next
      domain%kept%next => first%next
      if (associated(first%f)) deallocate (first%f)
      deallocate (first)
    end do
    if (associated(domain%kept%solid)) deallocate (domain%kept%solid)
    domain%kept = closure()
  end subroutine

  subroutine gsl_adq_domain_free(domain)
    type(gsl_adq_domain), intent(inout) :: domain

    call gsl_adq_domain_clear(domain)
    call domain_free_c(domain%handle)
    if (associated(domain%kept)) deallocate (domain%kept)
    domain = gsl_adq_domain()
  end subroutine

  pure integer function gsl_adq_domain_size(domain)
    type(gsl_adq_domain), intent(in) :: domain

    gsl_adq_domain_size = int(domain_size_c(domain%handle))
  end function

  ! Refuses the call unless the domain is allocated, and FITS.
  logical function admits(domain, fits, cause, status, reason)
    type(gsl_adq_domain), intent(in) :: domain
    logical, intent(in) :: fits
    character(*), intent(in) :: cause
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason

    admits = c_associated(domain%handle) .and. fits
    if (.not. c_associated(domain%handle)) then
      call refuse("the domain is not allocated", status, reason)
    else if (.not. fits) then
      call refuse(cause, status, reason)
    end if
  end function

  ! Counts the vertices of the element that C has taken, if it has.
  subroutine count_vertices(domain, code, corners)
    type(gsl_adq_domain), intent(inout) :: domain
    integer(c_int), intent(in) :: code
    integer, intent(in) :: corners

    if (code /= GSL_SUCCESS .or. corners == 0) return
    if (domain%kept%vertices == 0) domain%kept%corners = corners
    if (domain%kept%corners /= corners) domain%kept%corners = 0
    domain%kept%vertices = domain%kept%vertices + corners
  end subroutine

  subroutine gsl_adq_domain_add_box(domain, xl, xu, status, reason)
    type(gsl_adq_domain), intent(inout) :: domain
    real(c_double), intent(in) :: xl(:), xu(:)
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    integer(c_int) :: quiet, code

    if (.not. admits(domain, size(xl) == domain%dim .and. size(xu) == domain%dim, &
                     "xl and xu must have the domain's dimension", status, reason)) return
    quiet = begin_call()
    code = add_box_c(domain%handle, xl, xu)
    call count_vertices(domain, code, 2**domain%dim)
    call end_call(quiet, code, status, reason)
  end subroutine

  subroutine add_columns(adder, domain, columns, count, corners, status, reason)
    procedure(add_numbers) :: adder
    type(gsl_adq_domain), intent(inout) :: domain
    real(c_double), intent(in) :: columns(:, :)
    integer, intent(in) :: count, corners
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    integer(c_int) :: quiet, code
    logical :: fits
    character(100) :: cause

    fits = all(shape(columns) == [domain%dim, count])
    if (.not. fits) write (cause, "(4(a, i0), a)") "the array must have shape (", domain%dim, &
      ", ", count, "), not (", size(columns, 1), ", ", size(columns, 2), ")"
    if (.not. admits(domain, fits, cause, status, reason)) return
    quiet = begin_call()
    code = adder(domain%handle, columns)
    call count_vertices(domain, code, corners)
    call end_call(quiet, code, status, reason)
  end subroutine

  subroutine gsl_adq_domain_add_parallelepiped(domain, vertices, status, reason)
    type(gsl_adq_domain), intent(inout) :: domain
    real(c_double), intent(in) :: vertices(:, :)
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason

    call add_columns(add_parallelepiped_c, domain, vertices, domain%dim + 1, 2**domain%dim, &
                     status, reason)
  end subroutine

  subroutine gsl_adq_domain_add_simplex(domain, vertices, status, reason)
    type(gsl_adq_domain), intent(inout) :: domain
    real(c_double), intent(in) :: vertices(:, :)
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason

    call add_columns(add_simplex_c, domain, vertices, domain%dim + 1, domain%dim + 1, &
                     status, reason)
  end subroutine

  subroutine gsl_adq_domain_add_multilinear(domain, vertices, status, reason)
    type(gsl_adq_domain), intent(inout) :: domain
    real(c_double), intent(in) :: vertices(:, :)
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason

    call add_columns(add_multilinear_c, domain, vertices, 2**domain%dim, 2**domain%dim, &
                     status, reason)
  end subroutine

  subroutine gsl_adq_domain_add_point(domain, x, status, reason)
    type(gsl_adq_domain), intent(inout) :: domain
    real(c_double), intent(in) :: x(:)
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason

    call add_columns(add_point_c, domain, reshape(x, [size(x), 1]), 1, 0, status, reason)
  end subroutine

  function new_closure(domain) result(own)
    type(gsl_adq_domain), intent(inout) :: domain
    type(closure), pointer :: own

    allocate (own)
    own%dim = domain%dim
    own%nf = 1
    own%next => domain%kept%next
    domain%kept%next => own
  end function

  subroutine gsl_adq_domain_add_region(domain, limits, status, reason)
    type(gsl_adq_domain), intent(inout) :: domain
    procedure(gsl_adq_limits) :: limits
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    type(closure), pointer :: own
    integer(c_int) :: quiet, code

    if (.not. admits(domain, .true., "", status, reason)) return
    own => new_closure(domain)
    own%limits => limits
    quiet = begin_call()
    code = add_region_c(domain%handle, limits_for_c(own))
    if (code == GSL_SUCCESS) domain%kept%has_region = .true.
    call end_call(quiet, code, status, reason)
  end subroutine

  ! PHI is copied.
  subroutine gsl_adq_domain_add_level_set_batch(domain, phi, level, part, status, reason)
    type(gsl_adq_domain), intent(inout) :: domain
    class(gsl_adq_batch_function), intent(in) :: phi
    real(c_double), intent(in) :: level
    integer, intent(in) :: part
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    type(closure), pointer :: own
    integer(c_int) :: quiet, code

    if (.not. admits(domain, .true., "", status, reason)) return
    own => new_closure(domain)
    allocate (own%f, source=phi)
    quiet = begin_call()
    code = add_level_set_c(domain%handle, batch_for_c(own), level, part)
    if (code == GSL_SUCCESS) domain%kept%level_sets = domain%kept%level_sets + 1
    call end_call(quiet, code, status, reason)
  end subroutine

  subroutine gsl_adq_domain_add_level_set(domain, phi, level, part, status, reason)
    type(gsl_adq_domain), intent(inout) :: domain
    procedure(gsl_adq_point_function) :: phi
    real(c_double), intent(in) :: level
    integer, intent(in) :: part
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    type(pointwise) :: f

    f%at_point => phi
    call gsl_adq_domain_add_level_set_batch(domain, f, level, part, status, reason)
  end subroutine

  ! VALUES has phi at the vertices of each element in turn.
  subroutine add_nodal_list(domain, values, level, part, status, reason)
    type(gsl_adq_domain), intent(inout) :: domain
    real(c_double), intent(in) :: values(:), level
    integer, intent(in) :: part
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    integer(c_int) :: quiet, code
    character(100) :: cause

    if (.not. admits(domain, .true., "", status, reason)) return
    if (domain%kept%has_region) then
      call refuse("a region has no vertices for nodal values", status, reason)
    else if (domain%kept%vertices == 0) then
      call refuse("the domain has no elements yet for nodal values", status, reason)
    else if (size(values, kind=c_size_t) /= domain%kept%vertices) then
      write (cause, "(2(a, i0))") "the elements' vertices need ", domain%kept%vertices, &
        " nodal values, not ", size(values, kind=c_size_t)
      call refuse(trim(cause), status, reason)
    else
      quiet = begin_call()
      code = add_nodal_c(domain%handle, values, level, part)
      if (code == GSL_SUCCESS) domain%kept%level_sets = domain%kept%level_sets + 1
      call end_call(quiet, code, status, reason)
    end if
  end subroutine

  ! VALUES has a column for each element.
  subroutine add_nodal_columns(domain, values, level, part, status, reason)
    type(gsl_adq_domain), intent(inout) :: domain
    real(c_double), intent(in) :: values(:, :), level
    integer, intent(in) :: part
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    integer :: wanted(2)
    character(100) :: cause

    if (.not. admits(domain, .true., "", status, reason)) return
    wanted = [domain%kept%corners, gsl_adq_domain_size(domain)]
    if (domain%kept%has_region .or. wanted(2) == 0 .or. &
        (wanted(1) > 0 .and. all(shape(values) == wanted))) then
      call add_nodal_list(domain, pack(values, .true.), level, part, status, reason)
    else if (wanted(1) == 0) then
      call refuse("the elements differ in their numbers of vertices, so the values must be "// &
                  "of rank 1", status, reason)
    else
      write (cause, "(4(a, i0), a)") "the values must have shape (", wanted(1), ", ", wanted(2), &
        "), not (", size(values, 1), ", ", size(values, 2), ")"
      call refuse(trim(cause), status, reason)
    end if
  end subroutine

  ! SOLID is copied.
  subroutine set_solid_object(domain, solid, part, status, reason)
    type(gsl_adq_domain), intent(inout) :: domain
    class(gsl_adq_solid), intent(in) :: solid
    integer, intent(in) :: part
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    type(function_c), target :: for_c
    integer(c_int) :: quiet, code

    if (.not. admits(domain, .true., "", status, reason)) return
    for_c = solid_for_c(domain%kept)
    quiet = begin_call()
    code = set_solid_c(domain%handle, c_loc(for_c), part)
    if (code == GSL_SUCCESS) then
      if (associated(domain%kept%solid)) deallocate (domain%kept%solid)
      allocate (domain%kept%solid, source=solid)
    end if
    call end_call(quiet, code, status, reason)
  end subroutine

  subroutine set_solid_function(domain, solid, part, status, reason)
    type(gsl_adq_domain), intent(inout) :: domain
    procedure(gsl_adq_solid_function) :: solid
    integer, intent(in) :: part
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    type(plain_solid) :: plain

    plain%f => solid
    call set_solid_object(domain, plain, part, status, reason)
  end subroutine

  subroutine remove_solid(domain, status, reason)
    type(gsl_adq_domain), intent(inout) :: domain
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    integer(c_int) :: quiet, code

    if (.not. admits(domain, .true., "", status, reason)) return
    quiet = begin_call()
    code = set_solid_c(domain%handle, c_null_ptr, GSL_ADQ_ACROSS)
    if (associated(domain%kept%solid)) deallocate (domain%kept%solid)
    call end_call(quiet, code, status, reason)
  end subroutine
end module
