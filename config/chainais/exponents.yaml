title: Measured and prescribed exponents
caption: >-
  tau(q) of box averages (points, with 95% intervals) and Eq. 8 (lines) for each law, all with
  tau(2) = -0.16, and for powers of Q. A line ends where the moment stops scaling. Hollow points lie
  past the order at which an image's largest box rules its sum, where estimates are biased to 0;
  their intervals are in the table.
  The last panel shows measured against prescribed for all the filled points.
table: true
ensembles:
  cascade_log_poisson:
    model: {name: cascade, law: log_poisson}
    <<: &extent {size: 1024, count: 20, quick: {size: 256, count: 6}}
  cascade_uniform: {model: {name: cascade, law: uniform}, <<: *extent}
  cascade_pareto: {model: {name: cascade, law: pareto}, <<: *extent}
  cascade_normal: {model: {name: cascade, law: normal}, <<: *extent}
  cascade_gamma: {model: {name: cascade, law: gamma}, <<: *extent}
  cascade_stable: {model: {name: cascade, law: stable}, <<: *extent}
measure:
  cascade_log_poisson: [cascade_powers]
  cascade: [cascade_powers]
  cascade_uniform: [cascade_powers]
  cascade_pareto: [cascade_powers]
  cascade_normal: [cascade_powers]
  cascade_gamma: [cascade_powers]
  cascade_stable: [cascade_powers]
claims:
  chainais.eq8.tau2:
    where: Eqs. 7 and 8
    quantity: tau(2) of box averages, {} law
    printed: &laws
      log_poisson: theory
      log_normal: theory
      uniform: theory
      pareto: theory
      normal: theory
      gamma: theory
      stable: theory
    kind: {log_normal: identity, others: formula}  # it repeats chainais.fig1.tau2
    note: &finite >-
      It is judged against the exact value for these boxes and our finite range of scales, not against Eq. 8.
  chainais.eq8.tau3:
    where: Eqs. 7 and 8
    quantity: tau(3) of box averages, {} law
    printed: *laws
    note: Against Eq. 8 itself.
    cause:
      pareto: >-
        A guess: the third moment rests on multipliers too rare to be sampled, as the tail index is 3.7.
      log_normal: >-
        A guess: the third moment rests on rare bright boxes, so that most samples underestimate it.
      others: >-
        Eq. 8 is a limit, which these boxes fall short of: by 2% at q = 2, where the exact value is known.
  chainais.eq8.agreement:
    where: Eqs. 7 and 8, Sec. 2.1.1
    quantity: measured exponent over that of Eq. 8, less 1, on average over the laws, {}
    printed: {tau2: within 0.1, tau3: within 0.1, tau3_of_the_root: within 0.1}
    kind: formula
    note: >-
      The bound is half the gap to the nearest rival, the control measure as printed. A law counts if
      theory says that one image can show the order.
  chainais.power.tau2:
    where: Sec. 2.1.1
    quantity: tau(2) of box averages of the square root of Q, {} law
    printed: *laws
    note: *finite
  chainais.eq8.cone:
    where: Definition 1 and Eq. 8
    quantity: measure of the cone under dx dr / r^3, over ln(1/l)
    printed: "1"
    exact: true
    kind: formula
    cause: >-
      Eq. 8 needs 1, which holds in one dimension and for the square kernel. A disk of diameter r has
      area pi r^2 / 4, so the printed measure gives pi/4 of each tau(q). We divide it by pi/4.
