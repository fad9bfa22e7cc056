"""Chen's claim, and the question that Amarilli leaves open."""

from dilworth.reporting.claims.claim import Claim, Part, part, quotient
from dilworth.reporting.claims.kritikakis import over_cases
from dilworth.reporting.run import Case, Run


def chen_is_minimal(run: Run) -> Claim:
    def excess(case: Case) -> float:
        alone, width = (run.get("minimum", case, m, "chains") for m in ("chen_alone", "augmenting"))
        return alone.mean - width.mean

    return Claim(
        "Chen's method, as we read it, gives a minimum set of chains.",
        [
            part(
                "Before it is finished with augmenting paths, it has as many chains as the width",
                "Chains over the width",
                over_cases(run, excess, "minimum"),
                lambda extra: extra == 0,
                theorem=True,
            )
        ],
    )


def nested_is_shorter(run: Run) -> Claim:
    def against(method: str, name: str) -> Part:
        def ratio(case: Case) -> float:
            methods = ("nested_containment", method)
            return quotient(*(run.get("labelings", case, m, "intervals").mean for m in methods))

        ratios = over_cases(run, ratio, "labelings")
        test = f"They have fewer intervals than {name}"
        return part(test, f"Nested over {name}", ratios, lambda ratio: ratio < 1)

    return Claim(
        "Amarilli's nested labels are shorter than the tree cover and the interval union. "
        "(This is the paper's open question, tried on greedy reconstructions.)",
        [against("tree_cover", "the tree cover"), against("interval_union", "the interval union")],
    )


CLAIMS = [chen_is_minimal, nested_is_shorter]
