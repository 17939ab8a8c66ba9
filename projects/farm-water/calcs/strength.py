"""静水圧、@sec:surgeの水撃圧、土圧、T-25 のトラック 2 台による荷重から必要な管厚を求め、採用する管の管厚と比べる。"""

from calcdocs.standards.buried import ductile_pipe
from calcs.conditions import D_n, H, gamma, p_s, theta_s, 種別
from calcs.surge import p_d

iron = ductile_pipe(D_n, H, theta_s, p_s=p_s, p_d=p_d, pipe_class=種別, gamma=gamma)
