! The Fortran module.  The first argument is a folder for files.
module fortran_support
  use, intrinsic :: iso_c_binding, only: dp => c_double, c_size_t
  use gsl_adq
  implicit none

  real(dp), parameter :: pi = acos(-1.0_dp), zeros(10) = 0, ones(10) = 1, none = 0, tight = 1e-11_dp
  integer :: tests = 0, status
  character(200) :: reason

  ! Its functions are the element's number, and the normal's part along x - centre.
  type, extends(gsl_adq_batch_function) :: probe
    real(dp) :: centre = 0
    integer :: stop_with = 0
  contains
    procedure :: evaluate => evaluate_probe
  end type

  type, extends(gsl_adq_batch_function) :: circle
    real(dp), allocatable :: centre(:)
  contains
    procedure :: evaluate => evaluate_circle
  end type

  ! Function j is 1 below level set j.  The last is the count of sides, if they are known.
  type, extends(gsl_adq_batch_function) :: sides
    real(dp) :: unknown = -1
  contains
    procedure :: evaluate => evaluate_sides
  end type

  ! The points that are below at least so many level sets.
  type, extends(gsl_adq_solid) :: quorum
    integer :: least
  contains
    procedure :: holds
  end type

  ! So many processes, which all have the same values.
  type, extends(gsl_adq_team) :: clones
    integer :: count
  contains
    procedure :: reduce
  end type

contains

  subroutine ok(passed, name)
    logical, intent(in) :: passed
    character(*), intent(in) :: name

    tests = tests + 1
    if (.not. passed) write (*, "(a)", advance="no") "not "
    print "(a, i0, 2a)", "ok ", tests, " - ", name
  end subroutine

  subroutine near(got, wanted, name)
    real(dp), intent(in) :: got(:), wanted(:)
    character(*), intent(in) :: name

    call ok(all(abs(got - wanted) <= 1e-9_dp*abs(wanted)), name)
  end subroutine

  subroutine failed(code, words, name)
    integer, intent(in) :: code
    character(*), intent(in) :: words, name

    call ok(status == code .and. index(reason, words) > 0, name)
  end subroutine

  subroutine evaluate_probe(f, batch, values)
    class(probe), intent(in) :: f
    type(gsl_adq_batch), intent(inout) :: batch
    real(dp), intent(out) :: values(:, :)

    values = batch%element
    if (associated(batch%normal) .and. batch%active(size(values, 2))) &
      values(:, size(values, 2)) = sum(batch%normal*(batch%x - f%centre), dim=2)
    batch%status = f%stop_with
  end subroutine

  subroutine evaluate_circle(f, batch, values)
    class(circle), intent(in) :: f
    type(gsl_adq_batch), intent(inout) :: batch
    real(dp), intent(out) :: values(:, :)

    values(:, 1) = hypot(batch%x(:, 1) - f%centre(1), batch%x(:, 2) - f%centre(2))
  end subroutine

  subroutine evaluate_sides(f, batch, values)
    class(sides), intent(in) :: f
    type(gsl_adq_batch), intent(inout) :: batch
    real(dp), intent(out) :: values(:, :)
    integer :: j

    values = f%unknown
    if (.not. allocated(batch%below)) return
    values = size(batch%below)
    do j = 1, min(size(batch%below), size(values, 2) - 1)
      values(:, j) = merge(1, 0, batch%below(j))
    end do
  end subroutine

  logical function holds(solid, below)
    class(quorum), intent(in) :: solid
    logical, intent(in) :: below(:)

    holds = count(below) >= solid%least
  end function

  logical function first_alone(below)
    logical, intent(in) :: below(:)

    first_alone = below(1) .and. .not. any(below(2:))
  end function

  integer function reduce(team, values, how)
    class(clones), intent(in) :: team
    real(dp), intent(inout) :: values(:)
    integer, intent(in) :: how

    if (how == GSL_ADQ_SUM) values = team%count*values
    reduce = 0
  end function

  subroutine moments(x, values)
    real(dp), intent(in) :: x(:)
    real(dp), intent(out) :: values(:)

    values = [1.0_dp, x(1), x(2)**2]
  end subroutine

  real(dp) function decay(x)
    real(dp), intent(in) :: x(:)

    decay = exp(-sum(x))
  end function

  real(dp) function coulomb(x)
    real(dp), intent(in) :: x(:)

    coulomb = 1/norm2(x)
  end function

  real(dp) function bell(x)
    real(dp), intent(in) :: x

    bell = exp(-x**2)
  end function

  real(dp) function pole(x)
    real(dp), intent(in) :: x

    pole = 1/x
  end function

  real(dp) function inner_bell(x)
    real(dp), intent(in) :: x
    real(dp) :: error

    call gsl_adq_qags(bell, none, x, none, tight, 100, inner_bell, error)
  end function

  subroutine ball(x, lower, upper)
    real(dp), intent(in) :: x(:)
    real(dp), intent(out) :: lower, upper

    upper = sqrt(max(none, 1 - sum(x**2)))
    lower = -upper
  end subroutine

  integer function stop_at_once(progress)
    type(gsl_adq_progress), intent(in) :: progress

    stop_at_once = merge(77, 78, progress%elements == 1 .and. progress%neval > 0)
  end function

  subroutine shapes(w)
    type(gsl_adq_workspace), intent(inout) :: w
    type(gsl_adq_domain) :: d
    real(dp) :: y(3), error(3)
    real(dp), parameter :: corners(2, 4) = reshape([0, 0, 2, 0, 0, 1, 1, 1], [2, 4])

    call gsl_adq_domain_alloc(d, 2)
    call gsl_adq_domain_add_box(d, zeros(:2), [2.0_dp, 3.0_dp])
    call gsl_adq_domain_add_simplex(d, corners(:, :3))
    call gsl_adq_domain_add_parallelepiped(d, corners(:, :3))
    call gsl_adq_domain_add_multilinear(d, corners)
    call ok(gsl_adq_domain_size(d) == 4, "a domain counts its elements")
    call gsl_adq_set_scope(w, GSL_ADQ_EACH_ELEMENT)
    call gsl_adq_set_threads(w, 2)
    call gsl_adq_run_domain(moments, d, none, tight, w, y, error)
    call ok(all(error <= tight*y), "errors are within the tolerance, on two threads")
    call gsl_adq_element_result(w, 1, y)
    call near(y, [real(dp) :: 6, 6, 18], "the moments of a box")
    call gsl_adq_element_result(w, 2, y)
    call near(y, [real(dp) :: 6, 4, 1]/6, "a triangle")
    call gsl_adq_element_result(w, 3, y)
    call near(y, [real(dp) :: 6, 6, 2]/3, "a parallelogram")
    call gsl_adq_element_result(w, 4, y, error)
    call near(y, [real(dp) :: 18, 14, 5]/12, "a trapezium")
    call gsl_adq_set_scope(w, GSL_ADQ_WHOLE_DOMAIN)
    call gsl_adq_set_threads(w, 1)

    call gsl_adq_element_result(w, 0, y, status=status, reason=reason)
    call failed(GSL_EINVAL, "no element", "elements count from 1")
    call gsl_adq_element_result(w, 1, y(:2), status=status, reason=reason)
    call failed(GSL_EINVAL, "each function", "a short result is refused")
    call gsl_adq_run_domain(moments, d, none, tight, w, y, error(:2), status, reason)
    call failed(GSL_EINVAL, "differ in size", "and so is a short abserr")
    call gsl_adq_domain_add_simplex(d, corners, status, reason)
    call failed(GSL_EINVAL, "(2, 3), not (2, 4)", "vertices of a wrong shape")
    call gsl_adq_domain_add_multilinear(d, corners(:, [1, 2, 4, 3]), status, reason)
    call failed(GSL_EINVAL, "tangled", "a tangled element")

    call gsl_adq_run_batch(probe(), d, none, tight, w, y(:1))
    call near(y(:1), [6 + 2*1 + 3*2 + 4*1.5_dp], "a batch names its element")
    call gsl_adq_run_batch(probe(stop_with=99), d, none, tight, w, y, status=status, reason=reason)
    call failed(99, "callback", "a batch can stop the run")
    call gsl_adq_run_team(probe(), d, none, tight, w, clones(3), y(:1))
    call near(y(:1), [60.0_dp], "a team sums over its processes")
    call shared(w, d)

    call gsl_adq_domain_clear(d)
    call gsl_adq_domain_add_box(d, -ones(:2), ones(:2))
    call gsl_adq_domain_add_point(d, zeros(:2))
    call gsl_adq_run_domain(coulomb, d, none, tight, w, y(1))
    call near(y(:1), [8*asinh(1.0_dp)], "1/r about a known point")
    call gsl_adq_domain_free(d)
    call gsl_adq_domain_add_point(d, zeros(:2), status, reason)
    call failed(GSL_EINVAL, "not allocated", "a freed domain is refused")
    call gsl_adq_domain_free(d)
  end subroutine

  subroutine shared(w, d)
    type(gsl_adq_workspace), intent(inout) :: w
    type(gsl_adq_domain), intent(in) :: d
    integer, allocatable :: owner(:)
    real(dp) :: y(1)

    call gsl_adq_run_shared(probe(), d, none, tight, w, clones(1), 0, 1, owner, y)
    call near(y, [20.0_dp], "a shared run")
    call ok(size(owner) == 4 .and. all(owner == 0), "gives every element an owner")
  end subroutine

  subroutine settings(w)
    type(gsl_adq_workspace), intent(inout) :: w
    type(gsl_adq_workspace) :: missing
    type(gsl_adq_rule) :: rule
    real(dp) :: y

    call gsl_adq_set_method(w, gsl_adq_cross)
    call gsl_adq_run_box(decay, zeros, ones, none, tight, w, y)
    call near([y], [(1 - exp(-1.0_dp))**10], "cross in ten dimensions")
    call gsl_adq_rule_alloc(rule, w, status, reason)
    call failed(GSL_EINVAL, "no rule", "it has no rule")
    call gsl_adq_set_method(w, gsl_adq_octree)
    call gsl_adq_set_orders(w, 9, 12)
    call gsl_adq_run_box(decay, zeros(:2), ones(:2), none, tight, w, y)
    call ok(all([gsl_adq_workspace_neval(w), gsl_adq_workspace_size(w)] == [9**2 + 12**2, 1]), &
            "octree takes its orders")
    call gsl_adq_set_method(w, gsl_adq_hp)
    call gsl_adq_set_method(w, 4, status, reason)
    call failed(GSL_EINVAL, "method", "an unknown method")
    call gsl_adq_set_degree(w, GSL_ADQ_MAX_DEGREE + 1, status, reason)
    call failed(GSL_EINVAL, "degree", "a degree past the limit")
    call gsl_adq_set_shortcuts(w, 8, status, reason)
    call failed(GSL_EINVAL, "shortcut", "an unknown shortcut")
    call gsl_adq_set_resolution(w, 2.0_dp, status, reason)
    call failed(GSL_EINVAL, "resolution", "a resolution above 1")
    call gsl_adq_set_max_evals(w, -1, status, reason)
    call failed(GSL_EINVAL, "negative", "a negative cap")
    call gsl_adq_set_max_evals(w, 100_c_size_t)
    call gsl_adq_run_box(coulomb, -ones(:3), 2*ones(:3), none, tight, w, y, &
                         status=status, reason=reason)
    call failed(GSL_EMAXITER, "cap", "the cap")
    call gsl_adq_set_max_evals(w, 0)
    call gsl_adq_set_progress(w, stop_at_once)
    call gsl_adq_run(pole, none, 1.0_dp, none, tight, w, y, status=status)
    call ok(status == 77, "a report can stop the run")
    call gsl_adq_set_progress(w)
    call gsl_adq_run(pole, none, 1.0_dp, none, tight, w, y, status=status, reason=reason)
    call failed(GSL_EDIVERGE, "diverge", "a divergent integral")
    call gsl_adq_run_box(decay, zeros(:2), ones(:3), none, tight, w, y, &
                         status=status, reason=reason)
    call failed(GSL_EINVAL, "dimension", "limits of different sizes")
    call gsl_adq_workspace_alloc(missing, -1, status, reason)
    call failed(GSL_EINVAL, "limit", "a negative limit")
    call gsl_adq_run(bell, none, 1.0_dp, none, tight, missing, y, status=status, reason=reason)
    call failed(GSL_EINVAL, "workspace", "no workspace")
    call gsl_adq_run(inner_bell, none, 1.0_dp, none, tight, w, y, status=status, reason=reason)
    call near([y], [(sqrt(pi)*erf(1.0_dp) + exp(-1.0_dp) - 1)/2], "calls nest")
    call ok(status == GSL_SUCCESS .and. reason == "", "a success has no reason")
  end subroutine

  subroutine curved(w, folder)
    type(gsl_adq_workspace), intent(inout) :: w
    character(*), intent(in) :: folder
    type(gsl_adq_domain) :: d
    type(gsl_adq_rule) :: rule
    real(dp) :: y(3)

    call gsl_adq_domain_alloc(d, 3)
    call gsl_adq_domain_add_region(d, ball)
    call gsl_adq_run_batch(probe(), d, none, tight, w, y(:1))
    call near(y(:1), [4*pi/3], "a ball as a region")
    call gsl_adq_domain_free(d)

    call gsl_adq_domain_alloc(d, 2)
    call gsl_adq_domain_add_box(d, zeros(:2), [0.5_dp, 1.0_dp])
    call gsl_adq_domain_add_box(d, [0.5_dp, none], ones(:2))
    call gsl_adq_domain_add_level_set_batch(d, circle([0.5_dp, 0.5_dp]), 0.25_dp, GSL_ADQ_ON)
    call gsl_adq_run_batch(probe(centre=0.5_dp), d, none, tight, w, y(:2))
    call near(y(:2), [3*pi/4, pi/8], "a circle, with its normals")
    call gsl_adq_rule_alloc(rule, w)
    call ok(all(abs(gsl_adq_rule_nodes(rule) - 0.5_dp - gsl_adq_rule_normals(rule)/4) < 1e-9_dp), &
            "the rule's normals point away from the centre")
    call stored(rule, folder)
    call gsl_adq_rule_free(rule)
    call gsl_adq_rule_alloc_element(rule, w, 2)
    call near([sum(gsl_adq_rule_weights(rule))], [pi/4], "one element's rule")
    call gsl_adq_rule_free(rule)
    call gsl_adq_domain_free(d)
  end subroutine

  subroutine measure(w, d, wanted, name)
    type(gsl_adq_workspace), intent(inout) :: w
    type(gsl_adq_domain), intent(in) :: d
    real(dp), intent(in) :: wanted
    character(*), intent(in) :: name
    real(dp) :: y(3)

    call gsl_adq_run_domain(moments, d, tight, tight, w, y)
    call near(y(:1), [wanted], name)
  end subroutine

  subroutine nodal(w)
    type(gsl_adq_workspace), intent(inout) :: w
    type(gsl_adq_domain) :: d
    real(dp), parameter :: corners(2, 3) = reshape([1, 0, 2, 0, 1, 1], [2, 3]), &
      xy(4, 2) = reshape([0, 0, 0, 1, 0, 0, 1, 2], [4, 2]), y(7) = [0, 0, 1, 1, 0, 0, 1]
    integer :: i

    call gsl_adq_domain_alloc(d, 2)
    call gsl_adq_domain_add_level_set_nodal(d, y, none, GSL_ADQ_BELOW, status, reason)
    call failed(GSL_EINVAL, "no elements", "nodal values come after the elements")
    call gsl_adq_domain_add_box(d, zeros(:2), ones(:2))
    call gsl_adq_domain_add_point(d, -ones(:2))
    call gsl_adq_domain_add_simplex(d, 1e200_dp*corners, status, reason)
    call failed(GSL_EINVAL, "overflows", "an element that is refused has no vertices")
    call gsl_adq_domain_add_parallelepiped(d, corners)
    call gsl_adq_domain_add_level_set_nodal(d, transpose(xy), none, GSL_ADQ_BELOW, status, reason)
    call failed(GSL_EINVAL, "(4, 2), not (2, 4)", "nodal values of a wrong shape")
    call gsl_adq_domain_add_level_set_nodal(d, xy, 0.5_dp, GSL_ADQ_BELOW)
    call measure(w, d, 0.5_dp + log(2.0_dp), "the area under a hyperbola, from nodal values")

    call gsl_adq_domain_clear(d)
    call gsl_adq_domain_add_box(d, zeros(:2), ones(:2))
    call gsl_adq_domain_add_simplex(d, corners)
    call gsl_adq_domain_add_level_set_nodal(d, xy, none, GSL_ADQ_BELOW, status, reason)
    call failed(GSL_EINVAL, "rank 1", "mixed elements have no columns")
    call gsl_adq_domain_add_level_set_nodal(d, y(:6), none, GSL_ADQ_BELOW, status, reason)
    call failed(GSL_EINVAL, "7 nodal values, not 6", "too few nodal values")
    call gsl_adq_domain_add_level_set_nodal(d, y, 0.5_dp, GSL_ADQ_ON)
    call measure(w, d, 1.5_dp, "a line through mixed elements")
    do i = 2, GSL_ADQ_MAX_LEVEL_SETS
      call gsl_adq_domain_add_level_set_nodal(d, y, 2.0_dp, GSL_ADQ_BELOW)
    end do
    call gsl_adq_domain_add_level_set_nodal(d, y, 2.0_dp, GSL_ADQ_BELOW, status, reason)
    call failed(GSL_EINVAL, "MAX_LEVEL_SETS", "the most level sets are as in C")
    call gsl_adq_domain_add_region(d, ball)
    call gsl_adq_domain_add_level_set_nodal(d, y, none, GSL_ADQ_BELOW, status, reason)
    call failed(GSL_EINVAL, "region", "a region takes no nodal values")
    call gsl_adq_domain_free(d)
  end subroutine

  ! Two unit discs, each through the other's centre.
  subroutine solids(w)
    type(gsl_adq_workspace), intent(inout) :: w
    type(gsl_adq_domain) :: d
    type(gsl_adq_rule) :: rule
    real(dp), parameter :: lens = 2*pi/3 - sqrt(0.75_dp), union = 2*pi - lens
    real(dp) :: y(3)

    call gsl_adq_domain_alloc(d, 2)
    call gsl_adq_domain_add_box(d, -2*ones(:2), 3*ones(:2))
    call gsl_adq_run_batch(sides(), d, none, tight, w, y(:1))
    call near(y(:1), [-25.0_dp], "with no level sets a batch has no sides")
    call gsl_adq_domain_add_level_set_batch(d, circle(zeros(:2)), 1.0_dp, GSL_ADQ_ACROSS)
    call gsl_adq_domain_set_solid(d, first_alone, GSL_ADQ_BELOW)
    call gsl_adq_domain_add_level_set_batch(d, circle([1.0_dp, none]), 1.0_dp, GSL_ADQ_ACROSS)
    call measure(w, d, pi - lens, "a difference, with a level set that came after it")
    call gsl_adq_domain_set_solid(d, quorum(2), GSL_ADQ_ON)
    call measure(w, d, 4*pi/3, "the rim of an intersection")
    call gsl_adq_domain_set_solid(d, quorum(1), 7, status, reason)
    call failed(GSL_EINVAL, "part", "an unknown part")
    call measure(w, d, 4*pi/3, "leaves the solid as it was")
    call gsl_adq_domain_set_solid(d)
    call measure(w, d, 25.0_dp, "a solid is removed")

    call gsl_adq_domain_set_solid(d, quorum(1), GSL_ADQ_BELOW)
    call gsl_adq_rule_alloc_tensor(rule, d, 4)
    call gsl_adq_rule_apply_batch(rule, sides(), y(:1))
    call near(y(:1), [2*sum(gsl_adq_rule_weights(rule))], "a tensor rule knows its sides")
    call gsl_adq_rule_free(rule)
    call gsl_adq_run_batch(sides(), d, none, tight, w, y)
    call near(y, [pi, pi, 2*union], "a batch knows its sides")
    call gsl_adq_rule_alloc_side(rule, w, 0, GSL_ADQ_BELOW, status, reason)
    call failed(GSL_EINVAL, "no level set", "level sets count from 1")
    call gsl_adq_rule_alloc_side(rule, w, 2, GSL_ADQ_ON, status, reason)
    call failed(GSL_EINVAL, "side", "a side is below or above")
    call gsl_adq_rule_alloc_side(rule, w, 2, GSL_ADQ_BELOW)
    call gsl_adq_domain_free(d)
    call gsl_adq_rule_compress(rule, sides(), 3, 1)
    call gsl_adq_rule_apply_batch(rule, sides(), y)
    call near(y, [lens, pi, 2*pi], "the rule of one side, compressed")
    call gsl_adq_rule_free(rule)
    call gsl_adq_domain_set_solid(d, first_alone, GSL_ADQ_BELOW, status, reason)
    call failed(GSL_EINVAL, "not allocated", "a freed domain takes no solid")
  end subroutine

  subroutine stored(rule, folder)
    type(gsl_adq_rule), intent(in) :: rule
    character(*), intent(in) :: folder
    type(gsl_adq_stream) :: stream
    type(gsl_adq_rule) :: again
    character(40) :: line
    integer :: unit

    call gsl_adq_stream_open(stream, folder//"/rule.adq", "w")
    call gsl_adq_rule_fwrite(stream, rule)
    call gsl_adq_stream_close(stream)
    call gsl_adq_stream_open(stream, folder//"/rule.adq", "r")
    call gsl_adq_rule_read(stream, again)
    call near(gsl_adq_rule_weights(again), gsl_adq_rule_weights(rule), "a rule opens again")
    call gsl_adq_rule_free(again)
    call gsl_adq_rule_read(stream, again, status, reason)
    call failed(GSL_EOF, "no further rule", "the end of a stream")
    call gsl_adq_stream_close(stream)
    call gsl_adq_stream_open(stream, folder//"/rule.txt", "w")
    call gsl_adq_rule_write_csv(stream, rule)
    call gsl_adq_rule_write_vtk(stream, rule)
    call gsl_adq_stream_close(stream)
    open (newunit=unit, file=folder//"/rule.txt")
    read (unit, "(a)") line
    close (unit)
    call ok(line == "element,x0,x1,weight,n0,n1", "CSV")
    call gsl_adq_stream_open(stream, folder//"/absent/rule", "r", status, reason)
    call failed(GSL_EFAILED, "absent/rule", "a file that is not there")
  end subroutine

  subroutine trace(w, folder)
    type(gsl_adq_workspace), intent(inout) :: w
    character(*), intent(in) :: folder
    type(gsl_adq_stream) :: stream
    character(300) :: line
    real(dp) :: y
    integer :: unit

    call gsl_adq_stream_open(stream, folder//"/trace.txt", "w")
    call gsl_adq_set_trace(w, stream)
    call gsl_adq_set_shortcuts(w, GSL_ADQ_FIND_POINTS)
    call gsl_adq_run_box(coulomb, -ones(:3), 2*ones(:3), none, tight, w, y)
    call gsl_adq_set_shortcuts(w, GSL_ADQ_FIND_POINTS + GSL_ADQ_FIND_BREAKS + GSL_ADQ_FOLLOW_FRONTS)
    call gsl_adq_set_trace(w)
    call gsl_adq_stream_close(stream)
    open (newunit=unit, file=folder//"/trace.txt")
    read (unit, "(a)") line
    close (unit)
    call ok(index(line, "a singular point") > 0, "the trace names the shortcut")
  end subroutine

  subroutine rules()
    type(gsl_adq_domain) :: d
    type(gsl_adq_rule) :: rule
    real(dp) :: y(3)

    call gsl_adq_domain_alloc(d, 2)
    call gsl_adq_domain_add_box(d, zeros(:2), ones(:2))
    call gsl_adq_domain_add_box(d, ones(:2), 2*ones(:2))
    call gsl_adq_rule_alloc_tensor(rule, d, 10)
    call gsl_adq_domain_free(d)
    call ok(all(shape(gsl_adq_rule_nodes(rule)) == [2, 200]), "a rule has a column for each point")
    call ok(size(gsl_adq_rule_normals(rule)) == 0, "a volume has no normals")
    call ok(all(gsl_adq_rule_offsets(rule) == [1, 101, 201]), "offsets count from 1")
    call gsl_adq_rule_apply(rule, decay, y(1))
    call near(y(:1), [(1 - exp(-1.0_dp))**2*(1 + exp(-2.0_dp))], "a rule is applied")
    call gsl_adq_rule_compress(rule, probe(), 1, 2)
    call gsl_adq_rule_apply(rule, moments, y)
    call near(y, [real(dp) :: 6, 6, 8]/3, "compression keeps moments")
    call ok(gsl_adq_rule_size(rule) <= 2*2*9, "in fewer points")
    call gsl_adq_rule_free(rule)
    call ok(size(gsl_adq_rule_weights(rule)) == 0, "a freed rule is empty")
  end subroutine

  subroutine stand_ins()
    real(dp) :: y(7), error
    integer(c_size_t) :: calls

    call gsl_adq_qag(bell, none, 1.0_dp, none, tight, 100, 3, y(1), error)
    call gsl_adq_qags(bell, none, 2.0_dp, none, tight, 100, y(2), error)
    call gsl_adq_qagp(bell, [none, 1.0_dp, 3.0_dp], none, tight, 100, y(3), error)
    call gsl_adq_qagi(bell, none, tight, 100, y(4), error)
    call gsl_adq_qagiu(bell, 1.0_dp, none, tight, 100, y(5), error)
    call gsl_adq_qagil(bell, 1.0_dp, none, tight, 100, y(6), error)
    call gsl_adq_cquad(bell, -1.0_dp, 1.0_dp, none, tight, 100, y(7), error, calls)
    call near(y, sqrt(pi)/2*[erf([real(dp) :: 1, 2, 3]), 2.0_dp, erfc([real(dp) :: 1, -1]), &
                             2*erf(1.0_dp)], "the seven stand-ins")
    call ok(calls >= 33, "cquad counts its calls")
    call gsl_adq_qagi(bell, none, tight, 0, y(1), error, status, reason)
    call failed(GSL_EINVAL, "limit", "a limit of 0")
  end subroutine
end module

program fortran
  use fortran_support
  implicit none
  type(gsl_adq_workspace) :: w
  type(gsl_adq_domain) :: refused
  character(4096) :: folder

  ! A second argument asks for an error with no status.
  if (command_argument_count() > 1) call gsl_adq_domain_alloc(refused, 0)
  call get_command_argument(1, folder)
  call gsl_adq_workspace_alloc(w, 1000)
  call shapes(w)
  call settings(w)
  call curved(w, trim(folder))
  call nodal(w)
  call solids(w)
  call trace(w, trim(folder))
  call rules()
  call stand_ins()
  call gsl_adq_workspace_free(w)
  print "(a, i0)", "1..", tests
end program
