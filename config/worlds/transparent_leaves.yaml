about: Scale-invariant transparent leaves, two deep, which have heavy tails
data: natural
models: [{name: additive, depth: 2}]
size: [1024, 1536]
count: 48
