"""The load factor of a benchmark problem, by a pushover in OpenSeesPy."""

import sys

import openseespy.opensees as ops
from meshes import mesh

EI, EA, STEPS = 100.0, 1e7, 400


def load_factor(problem):
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    for k, point in enumerate(problem.points):
        ops.node(k, *map(float, point))
    for k in problem.fixed:
        ops.fix(k, 1, 1, 1)
    for k in problem.rollers:
        ops.fix(k, 0, 1, 0)
    ops.uniaxialMaterial("Steel01", 1, 1.0, EI, 1e-8)
    ops.uniaxialMaterial("Elastic", 2, EA)
    ops.section("Aggregator", 1, 2, "P", 1, "Mz")
    ops.geomTransf("Linear", 1)
    ops.beamIntegration("Lobatto", 1, 1, 3)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for k in range(len(problem.points) - 1):
        ops.element("forceBeamColumn", k, k, k + 1, 1, 1)
        if k in problem.loaded:
            ops.eleLoad("-ele", k, "-type", "-beamUniform", -1.0)
    for k in problem.pushed:
        ops.load(k, 1.0, 0.0, 0.0)
    ops.system("BandGeneral")
    ops.numberer("RCM")
    ops.constraints("Plain")
    ops.test("NormDispIncr", 1e-9, 50)
    ops.algorithm("Newton")
    ops.integrator("DisplacementControl", len(problem.points) // 2, 2, -0.02 / STEPS)
    ops.analysis("Static")
    best = 0.0
    for _ in range(STEPS):
        if ops.analyze(1):
            break
        best = max(best, ops.getLoadFactor(1))
    return best


if __name__ == "__main__":
    print(load_factor(mesh(sys.argv[1])))
