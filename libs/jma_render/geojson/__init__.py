"""Events and view entries as GeoJSON (RFC 7946)."""

from jma_render.geojson.collection import collection_of, feature_collection, features_of_state

MEDIA_TYPE = "application/geo+json"

__all__ = ["MEDIA_TYPE", "collection_of", "feature_collection", "features_of_state"]
