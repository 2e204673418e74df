// exact.stan for several arms, with no contrasts: every arm has a curve, the curves are independent with half the prior
// variance, and their mean over the allocation is taken out.
data {
  int n; int p; int q; int l; int K;
  matrix[n, p] X;
  matrix[n, q] M;
  matrix[p, p] S;
  int arm[n];
  vector[K] share;
  int y[n];
  matrix[l, l] T;
}
transformed data {
  int J = l - 3;
  matrix[4, 4] toPower = [[1, 4, 1, 0], [-3, 0, 3, 0], [3, -6, 3, 0], [-1, 3, -3, 1]] / 6.0;
}
parameters {
  unit_vector[p] beta;
  vector[q] m;
  matrix[l, K] e;
  real<lower=0> tau1;
  real<lower=0> tau2;
}
transformed parameters {
  matrix[l, K] gamma = T * diag_pre_multiply(append_row([2, tau1]', rep_vector(tau2, l - 2)), e) / sqrt(2);
}
model {
  vector[n] s = X * (beta * (J / 6.0 / sqrt(quad_form(S, beta)))) + J / 2.0;
  matrix[l, K] centred = gamma - rep_matrix(gamma * share, K);
  matrix[4, K] poly[J];
  vector[n] f;
  for (j in 1:J) poly[j] = toPower * centred[j:(j + 3)];
  for (i in 1:n) {
    int j = 1;
    int a = arm[i];
    real t = fmin(fmax(s[i], 0), J);
    while (j < J && t >= j) j += 1;
    t -= j - 1;
    f[i] = fma(t, fma(t, fma(t, poly[j, 4, a], poly[j, 3, a]), poly[j, 2, a]), poly[j, 1, a]);
  }
  y ~ bernoulli_logit_glm(M, f, m);
  m[1] ~ normal(0, 10);
  m[2:q] ~ normal(0, 2.5);
  to_vector(e) ~ std_normal();
  tau1 ~ normal(0, 0.5);
  tau2 ~ normal(0, 2);
}
