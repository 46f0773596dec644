"""Many solves that together map the trade-offs between objectives, on one machine or several."""
