// The model of docs/method.md with additive terms on both sides, for a Gaussian outcome and a flat prior on the direction.
// Stan has no discrete parameters, so every combination of the lines' shapes and sds is summed over, with their values
// integrated out.
data {
  int n; int p; int q; int l;
  matrix[n, p] X;     // standardised index covariates
  matrix[n, q] M;     // intercept, then centred and scaled main-effect covariates
  matrix[p, p] S;     // X'X / n
  vector[n] c;        // A - pi
  vector[n] y;        // standardised
  matrix[l, l] T;     // columns: ones, knot positions, orthonormal complement
  int D;              // the knots of all the lines
  int C;              // the combinations
  int R;              // the axes of each, along which its prior is standard normal and the likelihood independent
  matrix[D, n] Zt;    // each knot's share of each row, times the row's multiplier
  matrix[C * R, D] axes;
  vector[C * R] information;
  row_vector[C] log_prior;
}
transformed data {
  int J = l - 3;
  matrix[4, 4] toPower = [[1, 4, 1, 0], [-3, 0, 3, 0], [3, -6, 3, 0], [-1, 3, -3, 1]] / 6.0;
}
parameters {
  unit_vector[p] beta;
  vector[q] m;
  vector[l] e;
  real<lower=0> tau1;
  real<lower=0> tau2;
  real<lower=0> phi;
}
transformed parameters {
  vector[l] gamma = T * (append_row([2, tau1]', rep_vector(tau2, l - 2)) .* e);
}
model {
  vector[n] s = X * (beta * (J / 6.0 / sqrt(quad_form(S, beta)))) + J / 2.0;
  vector[4] poly[J];
  vector[n] f;
  vector[n] r;
  vector[C * R] total = information + phi;
  for (j in 1:J) poly[j] = toPower * gamma[j:(j + 3)];
  for (i in 1:n) {
    int j = 1;
    real t = fmin(fmax(s[i], 0), J);
    while (j < J && t >= j) j += 1;
    t -= j - 1;
    f[i] = fma(t, fma(t, fma(t, poly[j, 4], poly[j, 3]), poly[j, 2]), poly[j, 1]);
  }
  r = y - M * m - c .* f;
  r ~ normal(0, sqrt(phi));
  target += R / 2.0 * log(phi) + log_sum_exp(log_prior
      + rep_row_vector(0.5 / phi, R) * to_matrix(square(axes * (Zt * r)) ./ total, R, C)
      - rep_row_vector(0.5, R) * to_matrix(log(total), R, C));
  m[1] ~ normal(0, 10);
  m[2:q] ~ normal(0, 2.5);
  e ~ std_normal();
  tau1 ~ normal(0, 0.5);
  tau2 ~ normal(0, 2);
  phi ~ inv_gamma(1, 0.01);
}
