! Rules.
module gsl_adq_rules
  use gsl_adq_c
  use gsl_adq_callbacks
  use gsl_adq_domains
  use gsl_adq_errors
  use gsl_adq_workspaces
  implicit none
  private
  public :: gsl_adq_rule_alloc, gsl_adq_rule_alloc_element, gsl_adq_rule_alloc_tensor, &
    gsl_adq_rule_alloc_side, gsl_adq_rule_free, gsl_adq_rule_dim, gsl_adq_rule_size, &
    gsl_adq_rule_elements, gsl_adq_rule_nodes, gsl_adq_rule_weights, gsl_adq_rule_normals, &
    gsl_adq_rule_offsets, gsl_adq_rule_apply, gsl_adq_rule_apply_batch, gsl_adq_rule_compress

  ! The component is private to the binding.
  type, public :: gsl_adq_rule
    type(closure), pointer :: own => null() ! C's rule, and its count of level sets
  end type

  interface gsl_adq_rule_apply
    module procedure apply_one, apply_set
  end interface

contains

  recursive subroutine gsl_adq_rule_alloc(rule, w, status, reason)
    type(gsl_adq_rule), intent(out) :: rule
    type(gsl_adq_workspace), intent(in) :: w
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    integer(c_int) :: quiet

    quiet = begin_call()
    call hold_rule(rule%own, rule_alloc_c(w%handle), level_sets_of(w%own))
    call end_alloc(quiet, handle_of(rule%own), status, reason)
  end subroutine

  recursive subroutine gsl_adq_rule_alloc_element(rule, w, element, status, reason)
    type(gsl_adq_rule), intent(out) :: rule
    type(gsl_adq_workspace), intent(in) :: w
    integer, intent(in) :: element
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    integer(c_int) :: quiet

    quiet = begin_call()
    call hold_rule(rule%own, rule_alloc_element_c(w%handle, int(element - 1, c_size_t)), &
                   level_sets_of(w%own))
    call end_alloc(quiet, handle_of(rule%own), status, reason)
  end subroutine

  ! Level sets count from 1.
  recursive subroutine gsl_adq_rule_alloc_side(rule, w, level_set, part, status, reason)
    type(gsl_adq_rule), intent(out) :: rule
    type(gsl_adq_workspace), intent(in) :: w
    integer, intent(in) :: level_set, part
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    integer(c_int) :: quiet

    quiet = begin_call()
    call hold_rule(rule%own, rule_alloc_side_c(w%handle, int(level_set, c_size_t) - 1, part), &
                   level_sets_of(w%own))
    call end_alloc(quiet, handle_of(rule%own), status, reason)
  end subroutine

  recursive subroutine gsl_adq_rule_alloc_tensor(rule, domain, n, status, reason)
    type(gsl_adq_rule), intent(out) :: rule
    type(gsl_adq_domain), intent(in) :: domain
    integer, intent(in) :: n
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    integer(c_int) :: quiet

    quiet = begin_call()
    call hold_rule(rule%own, rule_alloc_tensor_c(domain%handle, int(n, c_size_t)), &
                   level_sets_of(domain%kept))
    call end_alloc(quiet, handle_of(rule%own), status, reason)
  end subroutine

  subroutine gsl_adq_rule_free(rule)
    type(gsl_adq_rule), intent(inout) :: rule

    call rule_free_c(handle_of(rule%own))
    if (associated(rule%own)) deallocate (rule%own)
  end subroutine

  pure integer function gsl_adq_rule_dim(rule)
    type(gsl_adq_rule), intent(in) :: rule

    gsl_adq_rule_dim = int(rule_dim_c(handle_of(rule%own)))
  end function

  pure integer function gsl_adq_rule_size(rule)
    type(gsl_adq_rule), intent(in) :: rule

    gsl_adq_rule_size = int(rule_size_c(handle_of(rule%own)))
  end function

  pure integer function gsl_adq_rule_elements(rule)
    type(gsl_adq_rule), intent(in) :: rule

    gsl_adq_rule_elements = int(rule_elements_c(handle_of(rule%own)))
  end function

  ! A copy of C's array, or one of no columns if that is null.
  function columns_at(address, rows, count) result(columns)
    type(c_ptr), intent(in) :: address
    integer, intent(in) :: rows, count
    real(c_double), allocatable :: columns(:, :)
    real(c_double), pointer :: shared(:, :)

    if (c_associated(address)) then
      call c_f_pointer(address, shared, [rows, count])
      allocate (columns, source=shared)
    else
      allocate (columns(rows, 0))
    end if
  end function

  ! Of shape (dim, size).
  function gsl_adq_rule_nodes(rule) result(nodes)
    type(gsl_adq_rule), intent(in) :: rule
    real(c_double), allocatable :: nodes(:, :)

    nodes = columns_at(rule_nodes_c(handle_of(rule%own)), gsl_adq_rule_dim(rule), &
                       gsl_adq_rule_size(rule))
  end function

  ! Of shape (dim, size) for a surface's rule, and otherwise (dim, 0).
  function gsl_adq_rule_normals(rule) result(normals)
    type(gsl_adq_rule), intent(in) :: rule
    real(c_double), allocatable :: normals(:, :)

    normals = columns_at(rule_normals_c(handle_of(rule%own)), gsl_adq_rule_dim(rule), &
                         gsl_adq_rule_size(rule))
  end function

  function gsl_adq_rule_weights(rule) result(weights)
    type(gsl_adq_rule), intent(in) :: rule
    real(c_double), allocatable :: weights(:)

    weights = pack(columns_at(rule_weights_c(handle_of(rule%own)), 1, gsl_adq_rule_size(rule)), &
                   .true.)
  end function

  ! Element e has the points from offsets(e) to offsets(e + 1) - 1.
  function gsl_adq_rule_offsets(rule) result(offsets)
    type(gsl_adq_rule), intent(in) :: rule
    integer, allocatable :: offsets(:)
    integer(c_size_t), pointer :: shared(:)

    offsets = [1]
    if (.not. c_associated(handle_of(rule%own))) return
    call c_f_pointer(rule_offsets_c(handle_of(rule%own)), shared, &
                     [gsl_adq_rule_elements(rule) + 1])
    offsets = int(shared) + 1
  end function

  recursive subroutine gsl_adq_rule_apply_batch(rule, f, result, status, reason)
    type(gsl_adq_rule), intent(in) :: rule
    class(gsl_adq_batch_function), intent(in), target :: f
    real(c_double), intent(out) :: result(:)
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    type(closure), target :: own
    integer(c_int) :: quiet

    own%f => f
    own%dim = gsl_adq_rule_dim(rule)
    own%level_sets = level_sets_of(rule%own)
    own%nf = size(result)
    result = 0
    quiet = begin_call()
    call end_call(quiet, rule_apply_c(handle_of(rule%own), batch_for_c(own), result), &
                  status, reason)
  end subroutine

  recursive subroutine apply_set(rule, f, result, status, reason)
    type(gsl_adq_rule), intent(in) :: rule
    procedure(gsl_adq_function_set) :: f
    real(c_double), intent(out) :: result(:)
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    type(pointwise) :: each

    each%set => f
    call gsl_adq_rule_apply_batch(rule, each, result, status, reason)
  end subroutine

  recursive subroutine apply_one(rule, f, result, status, reason)
    type(gsl_adq_rule), intent(in) :: rule
    procedure(gsl_adq_point_function) :: f
    real(c_double), intent(out) :: result
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    type(pointwise) :: each
    real(c_double) :: results(1)

    each%at_point => f
    call gsl_adq_rule_apply_batch(rule, each, results, status, reason)
    result = results(1)
  end subroutine

  recursive subroutine gsl_adq_rule_compress(rule, f, nf, degree, status, reason)
    type(gsl_adq_rule), intent(inout) :: rule
    class(gsl_adq_batch_function), intent(in), target :: f
    integer, intent(in) :: nf, degree
    integer, intent(out), optional :: status
    character(*), intent(out), optional :: reason
    type(closure), target :: own
    integer(c_int) :: quiet

    own%f => f
    own%dim = gsl_adq_rule_dim(rule)
    own%level_sets = level_sets_of(rule%own)
    own%nf = nf
    quiet = begin_call()
    call end_call(quiet, rule_compress_c(handle_of(rule%own), batch_for_c(own), &
                                         int(degree, c_size_t)), status, reason)
  end subroutine
end module
