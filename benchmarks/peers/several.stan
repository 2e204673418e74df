// The dense model for a Gaussian outcome, with K terms in the contrast, J in the prognosis and a variance for each arm:
//
//   y = M m + sum_j g_j(u_j) + c sum_k f_k(u_k) + noise
//
// Two rewritings help Stan's chains mix, and leave the contrast's posterior as it is. The coefficients of m and of the
// curves are normal, so they are integrated out and drawn afterwards. And the first f_k's prior differs from the
// others', but no chain can swap two terms, so the prior is averaged over which term is the first.
functions {
  // Cubic B-splines on even knots over [-3, 3], with u clamped to that range. Row i is multiplied by weight[i].
  matrix splines(vector u, vector weight, int l) {
    real zero = 0;  // One node of the gradient's graph serves every empty cell.
    matrix[rows(u), l] B = rep_matrix(zero, rows(u), l);
    for (i in 1:rows(u)) {
      real t = (fmin(fmax(u[i], -3), 3) + 3) * ((l - 3) / 6.0);
      real sixth = weight[i] / 6;
      real r;
      int j = 1;
      while (j < l - 3 && t >= j) j += 1;
      t -= j - 1;
      r = 1 - t;
      B[i, j] = sixth * r * square(r);
      B[i, j + 1] = sixth * (square(t) * (3 * t - 6) + 4);
      B[i, j + 2] = sixth * (square(r) * (3 * r - 6) + 4);
      B[i, j + 3] = sixth * t * square(t);
    }
    return B;
  }

  // The columns of X are centred, so this is x'beta / sd(x'beta).
  vector unit_index(matrix X, vector beta) {
    vector[rows(X)] u = X * beta;
    return u * sqrt(rows(X) / dot_self(u));
  }

  // With Z the design of the standard normal coefficients, this is [Z y]' W [Z y] + I.
  matrix cross_products(vector y, matrix M, vector c, vector weight, vector[] u, vector[] v, matrix lift,
                        vector prior_sd, int l) {
    int q = cols(M);
    int K = size(u);
    matrix[rows(y), rows(lift)] D;
    vector[rows(y)] signed_weight = c .* weight;
    D[, 1:q] = diag_pre_multiply(weight, M);
    D[, q + 1] = signed_weight;
    for (k in 1:K) D[, (q + 2 + (k - 1) * l):(q + 1 + k * l)] = splines(u[k], signed_weight, l);
    for (j in 1:size(v)) D[, (q + 2 + (K + j - 1) * l):(q + 1 + (K + j) * l)] = splines(v[j], weight, l);
    D[, rows(lift)] = y .* weight;
    return add_diag(quad_form_diag(quad_form_sym(D' * D, lift), append_row(prior_sd, 1.0)), 1.0);
  }
}
data {
  int n; int p; int q; int l;
  int<lower=1> K; int<lower=0> J;
  matrix[n, p] X;     // standardised index covariates
  matrix[n, q] M;     // intercept, then centred and scaled main-effect covariates
  vector[n] c;        // A - pi
  int<lower=1, upper=2> arm[n];
  vector[n] y;        // standardised
  matrix[l, l] T;     // columns: ones, knot positions, orthonormal complement
}
transformed data {
  int windows = K > 1 ? K : 0;
  // The coefficients are m, the contrast's level, each f_k's slope and curvature, and each g_j's curvature.
  int d = q + 1 + K * (l - 1) + J * (l - 2);
  // Takes them to the splines' coefficients. Its last row and column carry y along.
  matrix[q + 2 + (K + J) * l, d + 1] lift = rep_matrix(0, q + 2 + (K + J) * l, d + 1);
  for (i in 1:(q + 1)) lift[i, i] = 1;
  for (k in 1:K) {
    int top = q + 1 + (k - 1) * l;
    int left = q + 1 + (k - 1) * (l - 1);
    lift[(top + 1):(top + l), (left + 1):(left + l - 1)] = T[, 2:l];
  }
  for (j in 1:J) {
    int top = q + 1 + (K + j - 1) * l;
    int left = q + 1 + K * (l - 1) + (j - 1) * (l - 2);
    lift[(top + 1):(top + l), (left + 1):(left + l - 2)] = T[, 3:l];
  }
  lift[rows(lift), d + 1] = 1;
}
parameters {
  vector[p] beta[K];
  vector[q - 1] alpha[J];
  vector<lower=0>[K] tau1;
  vector<lower=0>[K] tau2;
  vector<lower=0>[J] tau_g;
  vector<lower=-0.4, upper=3>[windows] log_zoom;
  vector[windows] centre;
  vector<lower=0>[2] phi;
}
transformed parameters {
  // The Cholesky factor of the cross-products. Its first d rows factor the coefficients' posterior precision.
  matrix[d + 1, d + 1] L;
  vector[d] prior_sd;
  prior_sd[1] = 10;
  prior_sd[2:q] = rep_vector(2.5, q - 1);
  prior_sd[q + 1] = 2;
  {
    vector[n] u[K];
    vector[n] v[J];
    vector[2] weight = inv_sqrt(phi);
    int used = q + 1;
    for (k in 1:K) {
      u[k] = unit_index(X, beta[k]);
      if (K > 1) u[k] = exp(log_zoom[k]) * (u[k] - centre[k]);
      prior_sd[(used + 1):(used + l - 1)] = append_row(tau1[k], rep_vector(tau2[k], l - 2));
      used += l - 1;
    }
    for (j in 1:J) {
      v[j] = unit_index(M[, 2:q], alpha[j]);
      prior_sd[(used + 1):(used + l - 2)] = rep_vector(tau_g[j], l - 2);
      used += l - 2;
    }
    L = cholesky_decompose(cross_products(y, M, c, weight[arm], u, v, lift, prior_sd, l));
  }
}
model {
  vector[K] shrinkage = log(inv(square(0.01) * (1 + square(tau1 / 0.01)) .* (1 + square(tau2 / 0.01)))
                            + inv(square(0.15) * (1 + square(tau1 / 0.15)) .* (1 + square(tau2 / 0.15))));
  vector[2] log_phi = log(phi);
  // Only a direction's angle counts, and any density of its length alone leaves that uniform on the sphere.
  for (k in 1:K) target += normal_lpdf(sqrt(dot_self(beta[k])) | 1, 0.1);
  for (j in 1:J) target += normal_lpdf(sqrt(dot_self(alpha[j])) | 1, 0.1);
  tau1 ~ normal(0, 0.5);
  tau2 ~ normal(0, 2);
  // Every term is shrunk but the first.
  target += sum(shrinkage) + log_sum_exp(-shrinkage);
  tau_g ~ normal(0, 2);
  target += -sum(log1p(square(tau_g / 0.05)));
  log_zoom ~ cauchy(0, 0.15);
  for (k in 1:windows) centre[k] ~ normal(0, 0.2 + fmax(0, 1 - exp(-log_zoom[k])));
  phi ~ inv_gamma(1, 0.01);
  // The last pivot, squared, is 1 + y' Var(y)^-1 y.
  target += -0.5 * sum(log_phi[arm]) - sum(log(head(diagonal(L), d))) - 0.5 * square(L[d + 1, d + 1]);
}
generated quantities {
  real level;
  vector[l] gamma[K];
  {
    row_vector[d] z = L[d + 1, 1:d];
    vector[d] coefficients;
    for (i in 1:d) z[i] += normal_rng(0, 1);
    coefficients = prior_sd .* mdivide_right_tri_low(z, L[1:d, 1:d])';
    level = coefficients[q + 1];
    for (k in 1:K) gamma[k] = T[, 2:l] * segment(coefficients, q + 2 + (k - 1) * (l - 1), l - 1);
  }
}
