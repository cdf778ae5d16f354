"""The default tables by material and size. All but the survey's are assumptions, for a utility to replace."""

OTHER = "other"
# Breaks per km and year.
BREAK_RATES = {
    "CI": 0.25,
    "DI": 0.05,
    "AC": 0.08,
    "PVC": 0.02,
    "PE": 0.02,
    "ST": 0.06,
    "GI": 0.3,
    "CON": 0.03,
    OTHER: 0.1,
}
# The same from Barfuss (2023), Table 5, converted. "Other" is the survey's mean over all materials.
SURVEYED_RATES = {"CI": 0.178, "AC": 0.064, "ST": 0.057, "DI": 0.032, "PVC": 0.018, OTHER: 0.069}
SURVEYED_TRANSMISSION_RATE = 0.014
HAZEN_WILLIAMS = {
    "CI": 100.0,
    "DI": 125.0,
    "AC": 135.0,
    "PVC": 145.0,
    "PE": 145.0,
    "ST": 120.0,
    "GI": 105.0,
    "CON": 125.0,
    OTHER: 120.0,
}
# Money per metre, by diameter in mm; linear in between.
UNIT_COSTS = {100.0: 300.0, 150.0: 380.0, 200.0: 460.0, 300.0: 650.0, 450.0: 950.0, 600.0: 1300.0, 1000.0: 2400.0}
# The price of a tank by its volume in m³, and of a standby pump by its flow in l/s; linear in between.
STORAGE_COSTS = {100.0: 150_000.0, 1000.0: 700_000.0, 10_000.0: 3_500_000.0}
PUMP_COSTS = {10.0: 40_000.0, 100.0: 120_000.0, 1000.0: 600_000.0}
# What lies beside a pipe: the repairs that it adds to the cost of a break, its factor on the price, and its reach in m.
HOSPITAL = "hospital"
SURROUNDINGS = {
    "railway": (20, 3.0, 25.0),
    HOSPITAL: (10, 1.2, 50.0),
    "river": (4, 2.0, 20.0),
    "main road": (4, 1.5, 15.0),
    OTHER: (2, 1.25, 20.0),
}
# A layer is of a kind if a word of its name starts with one of these.
SURROUNDINGS_WORDS = {
    "railway": "rail train tram metro bahn eisenbahn gleis ferro ferree spoor",
    HOSPITAL: "hospital hopita ospedal spital clini klinik krankenh ziekenh health dialys school ecole schule",
    "river": "river rivier stream creek canal kanal waterway watercourse fluss gewass fleuve rio fium",
    "main road": "road highway motorway street arterial route autoroute strass hauptstrass autobahn carretera strad",
}
