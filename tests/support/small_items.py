"""An item, from small samples to its claims, without the workflow."""

from functools import cache

from leafmosaic._shared.batches import Batches
from leafmosaic._shared.streams import stream
from leafmosaic.io.datasets.textures import open_dataset
from leafmosaic.papers import claims, index
from leafmosaic.papers.item import Ensemble
from leafmosaic.pipeline.config import compose


@cache
def config():
    return compose(["scale=quick"], items=True)


@cache
def samples(name):
    simulation = config().simulation(name)
    streams = (stream(0, name, k) for k in range(min(simulation.count, 20)))
    return [simulation.sampler.sample(simulation.size, rng, labels=True) for rng in streams]


def ensemble(name, statistics, textures=None):
    if name == "textures":
        textures = textures or {"gravel": open_dataset(None).sample(2)}
        drawn = list(textures.values())
        found = Ensemble(None, (), len(drawn), samples=drawn, about={"images": list(textures)})
    else:
        simulation, drawn = config().simulation(name), samples(name)
        found = Ensemble(simulation.sampler, simulation.size, len(drawn), samples=drawn)
    found.measured = {key: Batches.measure(config().statistic(key), drawn) for key in statistics}
    return found


def data_of(name, textures=None):
    wanted = index.items()[name]["measure"]
    return {key: ensemble(key, statistics, textures) for key, statistics in wanted.items()}


def item_of(name):
    paper, _, item = name.partition("/")
    return index.item_class(name).checked(config().tree[paper][item])


def run(name, textures=None):
    result = item_of(name).fit(data_of(name, textures))
    findings, wanted = result.pop("findings"), claims.expand(index.items()[name]["claims"])
    return result | {
        "claims": {k: claims.judge(k, claim, findings[k]) for k, claim in wanted.items()}
    }


result_of = cache(run)
