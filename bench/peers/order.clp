; examples/order.rules. Money is in whole cents, so that the answers are exact.
(deftemplate order (slot id) (slot member))
(deftemplate item (slot place) (slot price) (slot quantity) (slot kind))
(deftemplate line (slot place) (slot amount) (slot vat))

(deffunction percent (?rate ?cents) (div (+ (* ?rate ?cents) 50) 100))

(defrule price-line
  (item (place ?place) (price ?price) (quantity ?quantity) (kind ?kind))
  =>
  (bind ?amount (percent (if (>= ?quantity 100) then 90 else (if (>= ?quantity 10) then 95 else 100)) (* ?price ?quantity)))
  (assert (line (place ?place) (amount ?amount) (vat (percent (if (eq ?kind other) then 19 else 7) ?amount)))))

(defrule total (declare (salience -1))
  (order (id ?id) (member ?member))
  =>
  (bind ?goods 0)
  (bind ?vat 0)
  (bind ?shipping 0)
  (do-for-all-facts ((?line line)) TRUE
    (bind ?goods (+ ?goods ?line:amount))
    (bind ?vat (+ ?vat ?line:vat))
    (bind ?shipping 490))
  (printout answers ?id "," (+ ?goods ?vat (if (or ?member (>= ?goods 5000)) then 0 else ?shipping)) crlf))

; Each line of the file is an id, TRUE or FALSE, a count of items, and then the price, quantity and kind of each.
(deffunction price-all (?cases ?answers)
  (open ?cases cases "r")
  (open ?answers answers "w")
  (while (neq (bind ?id (read cases)) EOF)
    (reset)
    (assert (order (id ?id) (member (read cases))))
    (loop-for-count (?place (read cases))
      (assert (item (place ?place) (price (read cases)) (quantity (read cases)) (kind (read cases)))))
    (run))
  (close))
