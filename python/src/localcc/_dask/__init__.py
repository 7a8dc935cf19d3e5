"""The steps of localcc.dask: pick the columns, find the components, pack them into tasks and solve each task."""
