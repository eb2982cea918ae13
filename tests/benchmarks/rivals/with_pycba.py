"""wL²/M_p for a propped cantilever under uniform load, by PyCBA's collapse analysis."""

from pycba import NonlinearBeamAnalysis

SPAN, STRENGTH = 10.0, 100.0

if __name__ == "__main__":
    beam = NonlinearBeamAnalysis(L=[SPAN], EI=2e4, R=[-1, -1, -1, 0], Mp=STRENGTH)
    print(beam.analyze(LM=[[1, 1, STRENGTH / SPAN**2]]).collapse_lambda)
