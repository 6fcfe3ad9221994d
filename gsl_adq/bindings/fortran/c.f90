! The C headers, as Fortran declares them.
module gsl_adq_c
  use, intrinsic :: iso_c_binding
  implicit none

  type, bind(c) :: workspace_c
    integer(c_size_t) :: limit, size, neval
    type(c_ptr) :: state
  end type

  type, bind(c) :: batch_c
    integer(c_size_t) :: n
    type(c_ptr) :: x, active
    integer(c_size_t) :: element
    type(c_ptr) :: normal, below
  end type

  type, bind(c) :: batch_function_c
    type(c_funptr) :: f
    integer(c_size_t) :: dim, nf
    type(c_ptr) :: params
  end type

  ! Each of gsl_function, gsl_adq_limits and gsl_adq_solid.
  type, bind(c) :: function_c
    type(c_funptr) :: f
    type(c_ptr) :: params
  end type

  type, bind(c) :: team_c
    type(c_funptr) :: reduce
    type(c_ptr) :: params, owned
  end type

  abstract interface
    type(c_ptr) function make_of_size(n) bind(c)
      import
      integer(c_size_t), value :: n
    end function
    type(c_ptr) function pointer_of(object) bind(c)
      import
      type(c_ptr), value :: object
    end function
    type(c_ptr) function make_part(object, n) bind(c)
      import
      type(c_ptr), value :: object
      integer(c_size_t), value :: n
    end function
    pure integer(c_size_t) function count_of(object) bind(c)
      import
      type(c_ptr), value :: object
    end function
    subroutine act_on(object) bind(c)
      import
      type(c_ptr), value :: object
    end subroutine
    integer(c_int) function set_size(w, n) bind(c)
      import
      type(c_ptr), value :: w
      integer(c_size_t), value :: n
    end function
    integer(c_int) function combine(first, second) bind(c)
      import
      type(c_ptr), value :: first, second
    end function
    integer(c_int) function add_numbers(domain, numbers) bind(c)
      import
      type(c_ptr), value :: domain
      real(c_double), intent(in) :: numbers(*)
    end function
  end interface

  procedure(make_of_size), bind(c, name="gsl_adq_workspace_alloc") :: workspace_alloc_c
  procedure(act_on), bind(c, name="gsl_adq_workspace_free") :: workspace_free_c
  procedure(combine), bind(c, name="gsl_adq_set_method") :: set_method_c
  procedure(set_size), bind(c, name="gsl_adq_set_threads") :: set_threads_c
  procedure(set_size), bind(c, name="gsl_adq_set_max_evals") :: set_max_evals_c
  procedure(set_size), bind(c, name="gsl_adq_set_degree") :: set_degree_c

  procedure(make_of_size), bind(c, name="gsl_adq_domain_alloc") :: domain_alloc_c
  procedure(act_on), bind(c, name="gsl_adq_domain_free") :: domain_free_c
  procedure(act_on), bind(c, name="gsl_adq_domain_clear") :: domain_clear_c
  procedure(count_of), bind(c, name="gsl_adq_domain_size") :: domain_size_c
  procedure(add_numbers), bind(c, name="gsl_adq_domain_add_parallelepiped") :: add_parallelepiped_c
  procedure(add_numbers), bind(c, name="gsl_adq_domain_add_simplex") :: add_simplex_c
  procedure(add_numbers), bind(c, name="gsl_adq_domain_add_multilinear") :: add_multilinear_c
  procedure(add_numbers), bind(c, name="gsl_adq_domain_add_point") :: add_point_c

  procedure(pointer_of), bind(c, name="gsl_adq_rule_alloc") :: rule_alloc_c
  procedure(make_part), bind(c, name="gsl_adq_rule_alloc_element") :: rule_alloc_element_c
  procedure(make_part), bind(c, name="gsl_adq_rule_alloc_tensor") :: rule_alloc_tensor_c
  procedure(act_on), bind(c, name="gsl_adq_rule_free") :: rule_free_c
  procedure(count_of), bind(c, name="gsl_adq_rule_dim") :: rule_dim_c
  procedure(count_of), bind(c, name="gsl_adq_rule_size") :: rule_size_c
  procedure(count_of), bind(c, name="gsl_adq_rule_elements") :: rule_elements_c
  procedure(pointer_of), bind(c, name="gsl_adq_rule_nodes") :: rule_nodes_c
  procedure(pointer_of), bind(c, name="gsl_adq_rule_weights") :: rule_weights_c
  procedure(pointer_of), bind(c, name="gsl_adq_rule_normals") :: rule_normals_c
  procedure(pointer_of), bind(c, name="gsl_adq_rule_offsets") :: rule_offsets_c
  procedure(combine), bind(c, name="gsl_adq_rule_fwrite") :: rule_fwrite_c
  procedure(combine), bind(c, name="gsl_adq_rule_write_csv") :: rule_write_csv_c
  procedure(combine), bind(c, name="gsl_adq_rule_write_vtk") :: rule_write_vtk_c

  procedure(make_of_size), bind(c, name="gsl_integration_workspace_alloc") :: quadpack_alloc_c
  procedure(act_on), bind(c, name="gsl_integration_workspace_free") :: quadpack_free_c
  procedure(make_of_size), bind(c, name="gsl_integration_cquad_workspace_alloc") :: cquad_alloc_c
  procedure(act_on), bind(c, name="gsl_integration_cquad_workspace_free") :: cquad_free_c
  procedure(count_of), bind(c, name="strlen") :: strlen_c

  interface
    integer(c_int) function set_quiet_c(quiet) bind(c, name="gsl_adq_set_quiet")
      import
      integer(c_int), value :: quiet
    end function
    type(c_ptr) function last_reason_c() bind(c, name="gsl_adq_last_reason")
      import
    end function
    type(c_ptr) function method_c(number) bind(c, name="gsl_adq_fortran_method")
      import
      integer(c_int), value :: number
    end function

    integer(c_int) function set_orders_c(w, low, high) bind(c, name="gsl_adq_set_orders")
      import
      type(c_ptr), value :: w
      integer(c_size_t), value :: low, high
    end function
    integer(c_int) function set_scope_c(w, scope) bind(c, name="gsl_adq_set_scope")
      import
      type(c_ptr), value :: w
      integer(c_int), value :: scope
    end function
    integer(c_int) function set_shortcuts_c(w, shortcuts) bind(c, name="gsl_adq_set_shortcuts")
      import
      type(c_ptr), value :: w
      integer(c_int), value :: shortcuts
    end function
    integer(c_int) function set_resolution_c(w, fraction) bind(c, name="gsl_adq_set_resolution")
      import
      type(c_ptr), value :: w
      real(c_double), value :: fraction
    end function
    integer(c_int) function set_trace_c(w, stream) bind(c, name="gsl_adq_set_trace")
      import
      type(c_ptr), value :: w, stream
    end function
    integer(c_int) function set_progress_c(w, report, params) bind(c, name="gsl_adq_set_progress")
      import
      type(c_ptr), value :: w, params
      type(c_funptr), value :: report
    end function

    integer(c_int) function add_box_c(domain, xl, xu) bind(c, name="gsl_adq_domain_add_box")
      import
      type(c_ptr), value :: domain
      real(c_double), intent(in) :: xl(*), xu(*)
    end function
    integer(c_int) function add_region_c(domain, limits) bind(c, name="gsl_adq_domain_add_region")
      import
      type(c_ptr), value :: domain
      type(function_c), intent(in) :: limits
    end function
    integer(c_int) function add_level_set_c(domain, phi, level, part) &
        bind(c, name="gsl_adq_domain_add_level_set_batch")
      import
      type(c_ptr), value :: domain
      type(batch_function_c), intent(in) :: phi
      real(c_double), value :: level
      integer(c_int), value :: part
    end function
    integer(c_int) function add_nodal_c(domain, values, level, part) &
        bind(c, name="gsl_adq_domain_add_level_set_nodal")
      import
      type(c_ptr), value :: domain
      real(c_double), intent(in) :: values(*)
      real(c_double), value :: level
      integer(c_int), value :: part
    end function
    integer(c_int) function set_solid_c(domain, solid, part) &
        bind(c, name="gsl_adq_domain_set_solid")
      import
      type(c_ptr), value :: domain, solid
      integer(c_int), value :: part
    end function

    integer(c_int) function run_batch_c(f, domain, epsabs, epsrel, w, result, abserr) &
        bind(c, name="gsl_adq_run_batch")
      import
      type(batch_function_c), intent(in) :: f
      type(c_ptr), value :: domain, w
      real(c_double), value :: epsabs, epsrel
      real(c_double), intent(inout) :: result(*), abserr(*)
    end function
    integer(c_int) function element_result_c(w, element, result, abserr) &
        bind(c, name="gsl_adq_element_result")
      import
      type(c_ptr), value :: w
      integer(c_size_t), value :: element
      real(c_double), intent(inout) :: result(*), abserr(*)
    end function
    integer(c_int) function run_team_c(f, domain, epsabs, epsrel, w, team, result, abserr) &
        bind(c, name="gsl_adq_run_team")
      import
      type(batch_function_c), intent(in) :: f
      type(c_ptr), value :: domain, w
      real(c_double), value :: epsabs, epsrel
      type(team_c), intent(in) :: team
      real(c_double), intent(inout) :: result(*), abserr(*)
    end function
    integer(c_int) function share_out_c(f, domain, epsabs, epsrel, w, team, process, processes, &
                                        owner) bind(c, name="gsl_adq_share_out")
      import
      type(batch_function_c), intent(in) :: f
      type(c_ptr), value :: domain, w
      real(c_double), value :: epsabs, epsrel
      type(team_c), intent(in) :: team
      integer(c_int), value :: process, processes
      integer(c_int), intent(inout) :: owner(*)
    end function

    type(c_ptr) function rule_alloc_side_c(w, level_set, part) &
        bind(c, name="gsl_adq_rule_alloc_side")
      import
      type(c_ptr), value :: w
      integer(c_size_t), value :: level_set
      integer(c_int), value :: part
    end function
    integer(c_int) function rule_apply_c(rule, f, result) bind(c, name="gsl_adq_rule_apply_batch")
      import
      type(c_ptr), value :: rule
      type(batch_function_c), intent(in) :: f
      real(c_double), intent(inout) :: result(*)
    end function
    integer(c_int) function rule_compress_c(rule, f, degree) bind(c, name="gsl_adq_rule_compress")
      import
      type(c_ptr), value :: rule
      type(batch_function_c), intent(in) :: f
      integer(c_size_t), value :: degree
    end function
    integer(c_int) function rule_read_c(stream, rule) bind(c, name="gsl_adq_rule_read")
      import
      type(c_ptr), value :: stream
      type(c_ptr), intent(out) :: rule
    end function
    type(c_ptr) function fopen_c(path, mode) bind(c, name="fopen")
      import
      character(kind=c_char), intent(in) :: path(*), mode(*)
    end function
    integer(c_int) function fclose_c(stream) bind(c, name="fclose")
      import
      type(c_ptr), value :: stream
    end function

    integer(c_int) function qag_c(f, a, b, epsabs, epsrel, limit, key, w, result, abserr) &
        bind(c, name="gsl_adq_qag")
      import
      type(function_c), intent(in) :: f
      real(c_double), value :: a, b, epsabs, epsrel
      integer(c_size_t), value :: limit
      integer(c_int), value :: key
      type(c_ptr), value :: w
      real(c_double), intent(inout) :: result, abserr
    end function
    integer(c_int) function qags_c(f, a, b, epsabs, epsrel, limit, w, result, abserr) &
        bind(c, name="gsl_adq_qags")
      import
      type(function_c), intent(in) :: f
      real(c_double), value :: a, b, epsabs, epsrel
      integer(c_size_t), value :: limit
      type(c_ptr), value :: w
      real(c_double), intent(inout) :: result, abserr
    end function
    integer(c_int) function qagp_c(f, pts, npts, epsabs, epsrel, limit, w, result, abserr) &
        bind(c, name="gsl_adq_qagp")
      import
      type(function_c), intent(in) :: f
      real(c_double), intent(in) :: pts(*)
      integer(c_size_t), value :: npts, limit
      real(c_double), value :: epsabs, epsrel
      type(c_ptr), value :: w
      real(c_double), intent(inout) :: result, abserr
    end function
    integer(c_int) function qagi_c(f, epsabs, epsrel, limit, w, result, abserr) &
        bind(c, name="gsl_adq_qagi")
      import
      type(function_c), intent(in) :: f
      real(c_double), value :: epsabs, epsrel
      integer(c_size_t), value :: limit
      type(c_ptr), value :: w
      real(c_double), intent(inout) :: result, abserr
    end function
    integer(c_int) function qagiu_c(f, a, epsabs, epsrel, limit, w, result, abserr) &
        bind(c, name="gsl_adq_qagiu")
      import
      type(function_c), intent(in) :: f
      real(c_double), value :: a, epsabs, epsrel
      integer(c_size_t), value :: limit
      type(c_ptr), value :: w
      real(c_double), intent(inout) :: result, abserr
    end function
    integer(c_int) function cquad_c(f, a, b, epsabs, epsrel, w, result, abserr, nevals) &
        bind(c, name="gsl_adq_cquad")
      import
      type(function_c), intent(in) :: f
      real(c_double), value :: a, b, epsabs, epsrel
      type(c_ptr), value :: w
      real(c_double), intent(inout) :: result, abserr
      integer(c_size_t), intent(inout) :: nevals
    end function
  end interface

  procedure(qagiu_c), bind(c, name="gsl_adq_qagil") :: qagil_c
end module
