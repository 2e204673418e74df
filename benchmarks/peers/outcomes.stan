// The exact model of docs/method.md for the survival, ordinal, negative binomial and Student families, with a flat prior
// on the direction. One program serves all four, since each compilation takes minutes.
data {
  int<lower=1, upper=4> family;  // in the order above
  int n; int p; int q; int l;
  matrix[n, p] X;     // standardised index covariates
  matrix[n, q] M;     // intercept, then centred and scaled main-effect covariates
  matrix[p, p] S;     // X'X / n
  vector[n] c;        // A - pi
  matrix[l, l] T;     // columns: ones, knot positions, orthonormal complement
  vector[n] y;        // 1 for an event with an exact time, or the standardised measurement
  int whole[n];       // the interval of the time, the rank, or the count
  int K;              // intervals of the hazard, or cut points
  vector[K] weights;
  vector[n] passed;   // the share of its interval for which a patient was known to be free of the event
  int ties;
  int tied[ties];     // the rows of tied events, whose y is 0
  vector[ties] span;  // the further share of its interval within which each came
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
  simplex[family == 1 ? K : 1] shares;
  vector<lower=0>[family == 2 ? K - 1 : 0] gaps;
  real<lower=0> shape[family == 3];
  real<lower=0> phi[family == 4];
  real<lower=0> excess[family == 4];
}
transformed parameters {
  vector[l] gamma = T * (append_row([2, tau1]', rep_vector(tau2, l - 2)) .* e);
  vector[K] own;      // the hazard's increments, the cut points, the shape, or phi and the degrees of freedom
  if (family == 1) {
    own = shares / exp(dot_product(weights, log(shares ./ weights)));
  } else if (family == 2) {
    own = append_row(0, cumulative_sum(gaps));
    own = own - dot_product(weights, own);
  } else if (family == 3) {
    own[1] = shape[1];
  } else {
    own = [phi[1], 1 + excess[1]]';
  }
}
model {
  vector[n] s = X * (beta * (J / 6.0 / sqrt(quad_form(S, beta)))) + J / 2.0;
  vector[4] poly[J];
  vector[n] f;
  for (j in 1:J) poly[j] = toPower * gamma[j:(j + 3)];
  for (i in 1:n) {
    int j = 1;
    real t = fmin(fmax(s[i], 0), J);
    while (j < J && t >= j) j += 1;
    t -= j - 1;
    f[i] = fma(t, fma(t, fma(t, poly[j, 4], poly[j, 3]), poly[j, 2]), poly[j, 1]);
  }
  if (family == 1) {
    vector[n] eta = M * m + c .* f;
    vector[K] before = cumulative_sum(own) - own;
    vector[K] log_own = log(own);
    target += dot_product(y, eta + log_own[whole]) - dot_product(before[whole] + passed .* own[whole], exp(eta));
    if (ties > 0) target += sum(log1m_exp(-span .* own[whole[tied]] .* exp(eta[tied])));
    shares ~ dirichlet(2 * weights);
  } else if (family == 2) {
    vector[n] eta = M * m + c .* f;
    whole ~ ordered_logistic(eta, own);
    gaps ~ gamma(2.0 / (K - 1), 0.25);
  } else if (family == 3) {
    whole ~ neg_binomial_2_log(M * m + c .* f, shape[1]);
    shape ~ lognormal(1, 3);
  } else {
    y ~ student_t(own[2], M * m + c .* f, sqrt(phi[1]));
    phi ~ inv_gamma(1, 0.01);
    excess ~ gamma(2, 0.1);
  }
  m[1] ~ normal(0, 10);
  m[2:q] ~ normal(0, 2.5);
  e ~ std_normal();
  tau1 ~ normal(0, 0.5);
  tau2 ~ normal(0, 2);
}
