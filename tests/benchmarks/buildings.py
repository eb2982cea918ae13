"""Problem files for tall, slightly irregular buildings."""

import re
from random import Random


def building(storeys, bays, uniform=False):
    rng = Random(storeys * 100 + bays)
    xs, wind = [0], (bays + 1) / (storeys + 1)  # so that sway and beam mechanisms compete
    for _ in range(bays):
        xs.append(xs[-1] + rng.choice([4, 6, 8]))
    nodes = [f"N{k}x{j} = [{x}, {3 * k}]" for k in range(storeys + 1) for j, x in enumerate(xs)]
    entries = []

    def member(names, strength):
        entries.append(f"[[members]]\nnodes = {names}\nMp = {strength}")

    for k in range(1, storeys + 1):
        entries.append(f'[[loads]]\nat = "N{k}x0"\nright = {rng.randint(2, 4) * wind:.4f}')
        for j in range(bays + 1):
            member([f"N{k - 1}x{j}", f"N{k}x{j}"], rng.randint(4, 6))
        for j in range(bays):
            ends, span = [f"N{k}x{j}", f"N{k}x{j + 1}"], xs[j + 1] - xs[j]
            if uniform:
                entries.append(
                    f"[[loads]]\nover = {ends}\ndown = {rng.randint(10, 24) / span**2:.4f}"
                )
            else:
                nodes.append(f"C{k}x{j} = [{(xs[j] + xs[j + 1]) // 2}, {3 * k}]")
                entries.append(f'[[loads]]\nat = "C{k}x{j}"\ndown = {rng.randint(1, 2)}')
                ends.insert(1, f"C{k}x{j}")
            member(ends, rng.randint(2, 3))
    supports = [f'N0x{j} = "fixed"' for j in range(bays + 1)]
    return "\n".join(["[nodes]", *nodes, "[supports]", *supports, *entries]) + "\n"


def in_symbols(text):
    """A building with point loads, in multiples of L, M_p and P."""
    text = re.sub(r"= \[(\d+), (\d+)\]", r'= ["\1*L", "\2*L"]', text)
    text = re.sub(r"Mp = (\d+)", r'Mp = "\1*M_p"', text)
    return 'find = "P"\n' + re.sub(r"(right|down) = ([\d.]+)", r'\1 = "\2*P"', text)
