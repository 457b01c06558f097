-- examples/eligibility.rules, for complete rows.
WITH applicants AS (
  SELECT * FROM read_csv($cases, header = true, auto_detect = false, columns = {
    id: 'INTEGER', age: 'SMALLINT', years_resident: 'SMALLINT', moved_for_safety: 'BOOLEAN', care_leaver: 'BOOLEAN',
    tenure: 'ENUM(''owner'', ''private tenant'', ''social tenant'')', main_home: 'BOOLEAN', landlord_agrees: 'BOOLEAN',
    lease_months: 'SMALLINT', for_sale: 'BOOLEAN', built: 'SMALLINT', rating: 'ENUM(''A'', ''B'', ''C'', ''D'', ''E'', ''F'', ''G'')',
    heating: 'ENUM(''gas'', ''oil'', ''electric'', ''heat pump'', ''none'')', heating_broken: 'BOOLEAN', damp: 'BOOLEAN',
    single_glazed: 'BOOLEAN', loft_cm: 'SMALLINT', protected_building: 'BOOLEAN', heritage_consent: 'BOOLEAN',
    on_benefit: 'BOOLEAN', income: 'DECIMAL(12, 2)', adults: 'INTEGER', children: 'INTEGER', savings: 'DECIMAL(12, 2)',
    energy_bill: 'DECIMAL(12, 2)', infant: 'BOOLEAN', illness: 'BOOLEAN', disability: 'BOOLEAN', had_grant: 'BOOLEAN',
    years_since_grant: 'SMALLINT', fraud: 'BOOLEAN'})
), findings AS (
  SELECT *, 18000 + 6000 * (adults - 1) + 4000 * children AS income_limit,
    (age >= 18 OR age >= 16 AND care_leaver) AND (years_resident >= 2 OR moved_for_safety) AND NOT fraud AS applicant_ok,
    heating = 'none' OR heating_broken AS no_heat,
    energy_bill > 0.1 * income AS fuel_poor,
    children > 0 AND infant AS has_infant
  FROM applicants
), tests AS (
  SELECT *, on_benefit OR income <= income_limit AS low_income,
    age >= 75 OR has_infant OR illness OR disability AS vulnerable,
    main_home AND (tenure = 'owner' AND NOT for_sale OR tenure = 'private tenant' AND landlord_agrees AND lease_months >= 12)
      AND (no_heat OR NOT (had_grant AND years_since_grant < 5) AND (rating IN ('E', 'F', 'G') OR rating = 'D'
        AND damp::TINYINT + single_glazed::TINYINT + (loft_cm < 10)::TINYINT + (built < 1960)::TINYINT >= 2)) AS home_ok
  FROM findings
), decided AS (
  SELECT *, applicant_ok AND home_ok AND savings <= if(age < 67, 16000, 30000)
    AND (low_income OR income <= 1.5 * income_limit AND (fuel_poor OR vulnerable)) AS eligible
  FROM tests
)
SELECT id, eligible,
  CASE WHEN NOT (applicant_ok AND home_ok) THEN 'nothing' WHEN NOT eligible THEN 'interest-free loan'
    WHEN low_income THEN if(vulnerable OR fuel_poor, 'full cost', 'three quarters')
    ELSE if(vulnerable AND fuel_poor, 'three quarters', 'half') END AS award,
  eligible AND (no_heat AND vulnerable
    OR damp::TINYINT + illness::TINYINT + has_infant::TINYINT + (rating = 'G')::TINYINT + fuel_poor::TINYINT >= 3) AS urgent,
  eligible AND (loft_cm < 20 OR built < 1960 AND rating IN ('F', 'G') AND NOT protected_building) AS insulate,
  eligible AND (no_heat OR heating IN ('oil', 'electric') AND fuel_poor) AS new_heating,
  eligible AND single_glazed AND (NOT protected_building OR heritage_consent) AS new_windows,
  tenure = 'social tenant' AS ask_landlord
FROM decided
