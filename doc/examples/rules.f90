module integrands
  use, intrinsic :: iso_c_binding, only: dp => c_double
  implicit none
contains
  subroutine peaks(x, values)
    real(dp), intent(in) :: x(:)
    real(dp), intent(out) :: values(:)

    values(1) = 10*exp(-100*sum(x**2))
    values(2) = 100*exp(-200*sum((x - [0.81_dp, 0.62_dp, 0.73_dp])**2))
  end subroutine

  real(dp) function radius(x)
    real(dp), intent(in) :: x(:)

    radius = norm2(x)
  end function

  real(dp) function cubic(x)
    real(dp), intent(in) :: x(:)

    cubic = 1 + x(1)**3
  end function
end module

program rules
  use gsl_adq
  use integrands
  implicit none
  real(dp), parameter :: zeros(3) = 0, ones(3) = 1
  type(gsl_adq_workspace) :: w
  type(gsl_adq_domain) :: disc
  type(gsl_adq_rule) :: rule
  real(dp) :: integrals(2)

  call gsl_adq_workspace_alloc(w, 1000)
  call gsl_adq_set_method(w, gsl_adq_octree)
  call gsl_adq_run_box(peaks, zeros, ones, 1e-6_dp, 0.0_dp, w, integrals)
  call gsl_adq_rule_alloc(rule, w)
  print "(a, i0, a)", "The paper's rule has ", gsl_adq_rule_size(rule), " points."
  call gsl_adq_rule_free(rule)

  call gsl_adq_domain_alloc(disc, 2)
  call gsl_adq_domain_add_box(disc, zeros(:2), ones(:2))
  call gsl_adq_domain_add_level_set(disc, radius, 1.0_dp, GSL_ADQ_BELOW)
  call gsl_adq_set_method(w, gsl_adq_hp)
  call gsl_adq_run_domain(cubic, disc, 0.0_dp, 1e-12_dp, w, integrals(1))
  call gsl_adq_rule_alloc(rule, w)
  print "(a, f11.9, a)", "The quarter disc's rule gives the area ", &
    sum(gsl_adq_rule_weights(rule)), "."

  call gsl_adq_rule_free(rule)
  call gsl_adq_domain_free(disc)
  call gsl_adq_workspace_free(w)
end program
