"""The price table as a decision of GoRules ZEN."""

import json
from typing import Any

import zen

Row = tuple[str, str, int, int, str]  # product, region, least and most quantity, price


def decision_for(rows: list[Row], has_lines: bool) -> Any:
    table: dict[str, Any] = {
        "hitPolicy": "first", "passThrough": True,
        "inputs": [{"id": name, "name": name, "field": name} for name in ("product", "region", "quantity")],
        "outputs": [{"id": "price", "name": "price", "field": "price"}],
        "rules": [{"_id": str(place), "product": json.dumps(product), "region": json.dumps(region),
                   "quantity": f"[{least}..{most}]", "price": price}
                  for place, (product, region, least, most, price) in enumerate(rows)]}
    if has_lines:
        table |= {"inputField": "line", "outputPath": "line", "executionMode": "loop"}
    total = "sum(map(line, #.price * #.quantity))" if has_lines else "price * quantity"
    nodes = [("inputNode", {}), ("decisionTableNode", table),
             ("expressionNode", {"expressions": [{"id": "total", "key": "total", "value": total}]}), ("outputNode", {})]
    return zen.ZenEngine().create_decision(json.dumps({
        "nodes": [{"id": kind, "name": kind, "type": kind, "content": content} for kind, content in nodes],
        "edges": [{"id": one[0], "sourceId": one[0], "targetId": other[0]} for one, other in zip(nodes, nodes[1:])]}))
