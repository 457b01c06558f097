-- examples/snap.rules, for complete rows.
WITH households AS (
  SELECT * FROM read_csv($cases, header = true, auto_detect = false, columns = {
    id: 'INTEGER', state: 'ENUM(''IL'', ''VA'')', fiscal_year: 'SMALLINT', household_size: 'INTEGER',
    elderly_or_disabled: 'BOOLEAN', earned_income: 'DECIMAL(12, 2)', other_income: 'DECIMAL(12, 2)', assets: 'DECIMAL(12, 2)',
    dependent_care: 'DECIMAL(12, 2)', child_support_paid: 'DECIMAL(12, 2)', medical_costs: 'DECIMAL(12, 2)',
    rent_or_mortgage: 'DECIMAL(12, 2)', home_insurance_and_taxes: 'DECIMAL(12, 2)',
    utilities: 'ENUM(''heating_cooling'', ''limited'', ''single'', ''phone'', ''no_utilities'')', emergency_allotments: 'BOOLEAN'})
), figures AS (
  SELECT *, state = 'IL' AS illinois, fiscal_year = 2020 AS early,
    CASE WHEN early THEN
      CASE household_size WHEN 1 THEN 1041 WHEN 2 THEN 1410 WHEN 3 THEN 1778 WHEN 4 THEN 2146 WHEN 5 THEN 2515
        WHEN 6 THEN 2883 WHEN 7 THEN 3251 ELSE 3620 + 369 * (household_size - 8) END
    ELSE
      CASE household_size WHEN 1 THEN 1064 WHEN 2 THEN 1437 WHEN 3 THEN 1810 WHEN 4 THEN 2184 WHEN 5 THEN 2557
        WHEN 6 THEN 2930 WHEN 7 THEN 3304 ELSE 3677 + 374 * (household_size - 8) END
    END AS net_income_limit,
    CASE WHEN early THEN
      CASE household_size WHEN 1 THEN 194 WHEN 2 THEN 355 WHEN 3 THEN 509 WHEN 4 THEN 646 WHEN 5 THEN 768
        WHEN 6 THEN 921 WHEN 7 THEN 1018 ELSE 1164 + 146 * (household_size - 8) END
    ELSE
      CASE household_size WHEN 1 THEN 204 WHEN 2 THEN 374 WHEN 3 THEN 535 WHEN 4 THEN 680 WHEN 5 THEN 807
        WHEN 6 THEN 969 WHEN 7 THEN 1071 ELSE 1224 + 153 * (household_size - 8) END
    END AS maximum_allotment,
    CASE WHEN household_size <= 3 THEN if(illinois, 160, 167)
      ELSE if(illinois, 171, if(early, 178, 181)) + 31 * (least(household_size, 6) - 4) END AS standard_deduction,
    CASE WHEN utilities = 'heating_cooling' THEN if(illinois, 478, if(household_size <= 3, 303, 379))
      WHEN NOT illinois THEN 0
      ELSE CASE utilities WHEN 'limited' THEN 328 WHEN 'single' THEN 74 WHEN 'phone' THEN 30 ELSE 0 END END AS utility_allowance,
    CASE WHEN NOT elderly_or_disabled OR medical_costs <= 35 THEN 0
      WHEN medical_costs <= if(illinois, 200, 235) THEN 200 ELSE medical_costs - 35 END AS medical_deduction,
    earned_income + other_income - child_support_paid AS gross_income
  FROM households
), adjusted AS (
  SELECT *, gross_income - standard_deduction - round(0.2 * earned_income) - dependent_care - medical_deduction AS adjusted_income
  FROM figures
), sheltered AS (
  SELECT *, greatest(0, rent_or_mortgage + home_insurance_and_taxes + utility_allowance - round(0.5 * adjusted_income)) AS excess
  FROM adjusted
), net AS (
  SELECT *, greatest(0, adjusted_income - if(elderly_or_disabled, excess, least(if(early, 569, 586), excess))) AS net_income
  FROM sheltered
), tested AS (
  SELECT *, (elderly_or_disabled OR gross_income < round(if(illinois, 1.65, 1.30) * net_income_limit))
    AND net_income < net_income_limit AND (illinois OR assets <= if(elderly_or_disabled, 3500, 2250)) AS eligible
  FROM net
), paid AS (
  SELECT *, if(eligible, greatest(if(household_size <= 2, 16, 0), maximum_allotment - round(0.3 * net_income)), 0) AS benefit
  FROM tested
)
SELECT id, eligible, benefit, if(eligible AND emergency_allotments, maximum_allotment, benefit) AS with_emergency FROM paid
