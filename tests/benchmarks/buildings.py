"""Problem files for tall, slightly irregular buildings."""

from random import Random


def building(storeys, bays, uniform=False):
    rng = Random(storeys * 100 + bays)
    xs = [0]
    for _ in range(bays):
        xs.append(xs[-1] + rng.choice([4, 6, 8]))
    nodes = [f"N{k}x{j} = [{x}, {3 * k}]" for k in range(storeys + 1) for j, x in enumerate(xs)]
    entries = []

    def member(names, strength):
        entries.append(f"[[members]]\nnodes = {names}\nMp = {strength}")

    for k in range(1, storeys + 1):
        grade = 1 + (storeys - k) // 5
        entries.append(f'[[loads]]\nat = "N{k}x0"\nright = {rng.randint(1, 3)}')
        for j in range(bays + 1):
            member([f"N{k - 1}x{j}", f"N{k}x{j}"], grade * rng.randint(4, 6) * 10)
        for j in range(bays):
            ends = [f"N{k}x{j}", f"N{k}x{j + 1}"]
            if uniform:
                entries.append(f"[[loads]]\nover = {ends}\ndown = {rng.randint(1, 4)}")
            else:
                nodes.append(f"C{k}x{j} = [{(xs[j] + xs[j + 1]) // 2}, {3 * k}]")
                entries.append(f'[[loads]]\nat = "C{k}x{j}"\ndown = {rng.randint(2, 6)}')
                ends.insert(1, f"C{k}x{j}")
            member(ends, grade * rng.randint(2, 3) * 10)
    supports = [f'N0x{j} = "fixed"' for j in range(bays + 1)]
    return "\n".join(["[nodes]", *nodes, "[supports]", *supports, *entries]) + "\n"
