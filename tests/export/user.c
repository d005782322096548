/* Somebody's program, around an exported header. Its arguments are the boundary and the interior order. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#ifdef OPERATOR

enum { MOST = 41 };
static const double length = 2.5;
static int failures;

static void check(const char *what, int n, double error) {
  if (fabs(error) < 1e-11) return;
  printf("%s is off by %g on %d nodes\n", what, error, n);
  failures++;
}

/* Of ((x - 1) / 2)^degree, in the rows from `first` to `last`. */
static void check_derivative(int n, const double *x, int degree, int first, int last) {
  double u[MOST], plus[MOST], minus[MOST];
  for (int i = 0; i < n; i++) u[i] = pow((x[i] - 1) / 2, degree);
  failures += OPERATOR(_d_plus)(n, length, u, plus) + OPERATOR(_d_minus)(n, length, u, minus);
  for (int i = first; i <= last; i++) {
    const double exact = degree == 0 ? 0 : degree * pow((x[i] - 1) / 2, degree - 1) / 2;
    check("D+ u", n, plus[i] - exact);
    check("D- u", n, minus[i] - exact);
  }
}

/* (u, D+ v) + (D- u, v) = [u v], and (v, (D+ - D-) v) < 0, for rough u and v. */
static void check_parts(int n, const double *h) {
  double u[MOST], v[MOST], minus_u[MOST], plus_v[MOST], minus_v[MOST], sum = 0, dissipation = 0;
  for (int i = 0; i < n; i++) {
    u[i] = sin(1 + 3.0 * i * i);
    v[i] = cos(2 + 5.0 * i * i);
  }
  failures += OPERATOR(_d_minus)(n, length, u, minus_u) + OPERATOR(_d_plus)(n, length, v, plus_v) +
              OPERATOR(_d_minus)(n, length, v, minus_v);
  for (int i = 0; i < n; i++) {
    sum += h[i] * (u[i] * plus_v[i] + minus_u[i] * v[i]);
    dissipation += h[i] * v[i] * (plus_v[i] - minus_v[i]);
  }
  check("summation by parts", n, sum - u[n - 1] * v[n - 1] + u[0] * v[0]);
  check("the sign of the dissipation", n, dissipation >= 0);
}

int main(int argc, char **argv) {
  if (argc != 3) return 2;
  const int boundary = (int)strtol(argv[1], NULL, 10), interior = (int)strtol(argv[2], NULL, 10);
  int served = 0;
  for (int n = 1; n <= MOST; n++) {
    double x[MOST], h[MOST];
    if (OPERATOR(_nodes)(n, length, x) != 0 || OPERATOR(_weights)(n, length, h) != 0) continue;
    served++;
    check("the last node", n, x[n - 1] - length);
    for (int degree = 0; degree <= boundary; degree++) check_derivative(n, x, degree, 0, n - 1);
    if (n == MOST) check_derivative(n, x, interior, n / 2 - 5, n / 2 + 5);
    check_parts(n, h);
  }
  return failures > 0 || served == 0 || OPERATOR(_fits)(1);
}

#endif
