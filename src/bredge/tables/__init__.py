"""Stage 3: small plain tables from results. Figures are drawn from these alone."""

import pandas as pd

Tables = dict[str, pd.DataFrame]
SYMBOLS = {"articulation": "a", "bredge": "b"}
